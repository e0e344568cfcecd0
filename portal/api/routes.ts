export interface Route {
  pattern: RegExp;
  handler(request: Request): Promise<Response>;
}

export const routes: readonly Route[] = [];
