/** Vite builds the stylesheet, and gives its hashed address. */
declare module "*.css?url" {
  const url: string;
  export default url;
}
