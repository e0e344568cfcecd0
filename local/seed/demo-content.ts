import type { DefinitionInput, MerchantEdit } from "../shopify/control-client.ts";

const MUG = "gid://shopify/Product/7001";
const BOWL = "gid://shopify/Product/7002";
const PHOTO = "gid://shopify/MediaImage/8001";

export const DEMO_RESOURCES: string[] = [MUG, BOWL, PHOTO];

export const DEMO_DEFINITIONS: DefinitionInput[] = [
  {
    type: "announcement",
    displayNameKey: "message",
    publishable: true,
    storefront: "public_read",
    fields: [
      { key: "message", type: "single_line_text_field", required: true, validations: [{ name: "max", value: "80" }] },
      { key: "link", type: "link" },
      { key: "background", type: "color" },
      { key: "starts_at", type: "date_time" },
      { key: "dismissible", type: "boolean" },
    ],
  },
  {
    type: "glaze",
    displayNameKey: "name",
    storefront: "public_read",
    fields: [
      { key: "name", type: "single_line_text_field", required: true },
      {
        key: "finish",
        type: "single_line_text_field",
        validations: [{ name: "choices", value: '["Matte","Satin","Gloss"]' }],
      },
      { key: "care", type: "multi_line_text_field" },
      { key: "firing_temperature", name: "Firing temperature (°C)", type: "number_integer" },
      { key: "photo", type: "file_reference" },
      { key: "products", type: "list.product_reference" },
    ],
  },
];

function page(handle: string, title: string, status: MerchantEdit["status"], sections: object[]): MerchantEdit {
  return { type: "$app:page", handle, status, fields: { title, layout: JSON.stringify({ sections }) } };
}

export const DEMO_ENTRIES: MerchantEdit[] = [
  page("home", "Home", "ACTIVE", [
    {
      type: "hero",
      heading: "Stoneware for every day",
      image: PHOTO,
      button: { label: "Shop all", url: "/collections/all" },
    },
    { type: "product_grid", heading: "Best sellers", products: [MUG, BOWL], columns: 2 },
    { type: "newsletter", heading: "Hear about the next firing" },
  ]),
  page("about", "About the studio", "ACTIVE", [
    { type: "image_with_text", image: PHOTO, heading: "Made in small batches", text: "Each piece is fired twice." },
  ]),
  page("shipping-and-returns", "Shipping and returns", "ACTIVE", [
    {
      type: "faq",
      items: [
        { question: "When does my order ship?", answer: "Within three working days." },
        { question: "What if it arrives broken?", answer: "Send us a photo within 30 days, and we replace it." },
      ],
    },
  ]),
  page("seconds-sale", "Seconds sale", "DRAFT", [
    {
      type: "hero",
      heading: "Small flaws, 40% off",
      button: { label: "See the seconds", url: "/collections/seconds" },
    },
    { type: "product_grid", products: [BOWL], columns: 3 },
  ]),
  {
    type: "announcement",
    handle: "free-shipping",
    status: "ACTIVE",
    fields: {
      message: "Free shipping on orders over $75",
      link: JSON.stringify({ text: "Details", url: "https://demo.example/pages/shipping-and-returns" }),
      background: "#2f4f4f",
      starts_at: "2026-09-01T08:00:00",
      dismissible: "true",
    },
  },
  {
    type: "glaze",
    handle: "celadon",
    fields: {
      name: "Celadon",
      finish: "Gloss",
      care: "Safe in the dishwasher and the microwave.\nAvoid sudden changes of temperature.",
      firing_temperature: "1280",
      photo: PHOTO,
      products: JSON.stringify([MUG, BOWL]),
    },
  },
  {
    type: "glaze",
    handle: "oatmeal",
    fields: { name: "Oatmeal", finish: "Matte", firing_temperature: "1220", products: JSON.stringify([BOWL]) },
  },
];
