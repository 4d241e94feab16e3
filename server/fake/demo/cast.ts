import type { RecordedLabel, RecordedUser } from "../recording.js";

export const DEMO_NOTICE = "This is a demo. The project, its people and its issues are made up.";

/** The .example domain is reserved, so no link leads to somebody's real project. */
export const WEB_URL = "https://github.example";

/** It has an owner of its own, as only it needs a token. */
export const DEMO_PROJECT = { owner: "demo-labs", number: 1 };

const ROUND_EARS = "M4 9a5 5 0 1 1 10 0a5 5 0 1 1-10 0M18 9a5 5 0 1 1 10 0a5 5 0 1 1-10 0";
const POINTED_EARS = "M6 16V3l10 8L26 3v13z";
const CREST = "M12 11l3-9 2 6 5-4-2 8z";

function animal(name: string, background: string, coat: string, top: string): RecordedUser {
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><path d="M0 0h32v32H0z" fill="${background}"/>` +
    `<g fill="${coat}"><path d="${top}"/><circle cx="16" cy="19" r="11"/></g>` +
    `<path d="M12 17v1M20 17v1M15.5 22h1" stroke="#222" stroke-width="2.6" stroke-linecap="round"/></svg>`;
  return { login: `${name}-demo`, avatar_url: `data:image/svg+xml;base64,${btoa(svg)}` };
}

export const OTTER = animal("otter", "#cfe8f3", "#b98a5e", ROUND_EARS);
export const LYNX = animal("lynx", "#fdebc8", "#e39b4b", POINTED_EARS);
export const HERON = animal("heron", "#dfe3fb", "#8d9ed6", CREST);
export const KOALA = animal("koala", "#d9f0dc", "#9aa5ab", ROUND_EARS);
export const FOX = animal("fox", "#fbe0dc", "#e9765b", POINTED_EARS);
export const PARROT = animal("parrot", "#f3f0c8", "#5fb883", CREST);

export const size = (points: number): RecordedLabel => ({ name: `size: ${points}`, color: "d4dae0" });

export const KINDS = {
  bug: { name: "bug", color: "d73a4a" },
  feature: { name: "feature", color: "1f883d" },
  speed: { name: "performance", color: "fbca04" },
  access: { name: "accessibility", color: "8250df" },
  chore: { name: "maintenance", color: "0e8a9a" },
} satisfies Record<string, RecordedLabel>;

export const BLOCKED: RecordedLabel = { name: "blocked", color: "b60205" };
export const LOW_PRIORITY: RecordedLabel = { name: "priority: low", color: "c2e0c6" };

/** Every template is filled with every subject, so each has to read well with all of them. */
export interface Topics {
  readonly subjects: readonly string[];
  readonly templates: readonly (readonly [keyof typeof KINDS, string])[];
}

export interface Idea {
  readonly title: string;
  readonly kind: keyof typeof KINDS;
}

export const ideasOf = ({ subjects, templates }: Topics): Idea[] =>
  subjects.flatMap((subject) => templates.map(([kind, text]) => ({ kind, title: text.replace("%", subject) })));

export const SIZES = [1, 2, 2, 3, 3, 3, 3, 5, 5];

export const SHOP_TOPICS: Topics = {
  subjects: [
    ...["basket", "address form", "order summary", "gift card page", "product gallery", "delivery picker", "wish list"],
    ...["payment step", "search page", "returns form", "size guide", "store finder", "coupon field", "review form"],
  ],
  templates: [
    ["feature", "Redesign the % for small screens"],
    ["feature", "Translate the % into French and German"],
    ["feature", "Show clearer errors in the %"],
    ["feature", "Let guests use the %"],
    ["feature", "Add a dark theme to the %"],
    ["bug", "The % is empty after signing in"],
    ["bug", "The back button resets the %"],
    ["bug", "Long names overflow the %"],
    ["speed", "Load the % on demand"],
    ["speed", "Stop the % shifting while it loads"],
    ["access", "Make the % work by keyboard"],
    ["chore", "Cover the % with browser tests"],
  ],
};

export const API_TOPICS: Topics = {
  subjects: [
    "orders",
    "refunds",
    "invoices",
    "shipments",
    "customers",
    "coupons",
    "stock levels",
    "gift cards",
    "reviews",
  ],
  templates: [
    ["feature", "Page through % with a cursor"],
    ["feature", "Send a webhook when % change"],
    ["feature", "Export % as CSV"],
    ["feature", "Filter % by date"],
    ["bug", "Retried requests create duplicate %"],
    ["bug", "Dates on % ignore the shop's time zone"],
    ["speed", "Index % by shop"],
    ["chore", "Keep an audit log for %"],
    ["chore", "Document the errors for %"],
  ],
};

export const APP_TOPICS: Topics = {
  subjects: [
    "order list",
    "barcode scanner",
    "loyalty card",
    "home screen",
    "basket",
    "parcel tracker",
    "inbox",
    "store map",
  ],
  templates: [
    ["feature", "Keep the % usable offline"],
    ["feature", "Sync the % in the background"],
    ["feature", "Lay out the % for tablets"],
    ["bug", "The % crashes on rotation"],
    ["bug", "The % spins for ever on a weak signal"],
    ["speed", "Open the % faster on old phones"],
    ["access", "Support large text in the %"],
    ["chore", "Add screenshot tests for the %"],
  ],
};

export const WAREHOUSE_TOPICS: Topics = {
  subjects: [
    ...["pick list", "packing slip", "stock count", "delivery schedule", "returns queue", "supplier list"],
    ...["reorder report", "shelf map", "shift plan", "goods-in log", "damage report", "courier manifest"],
    ...["backorder list", "transfer sheet", "customs form", "batch history"],
  ],
  templates: [
    ["feature", "Print the % from a handheld"],
    ["feature", "Search the % by barcode"],
    ["feature", "Split the % by site"],
    ["feature", "Email the % to the shift lead"],
    ["feature", "Show who last changed the %"],
    ["bug", "The % loses edits when the Wi-Fi drops"],
    ["bug", "Cancelled orders still show in the %"],
    ["bug", "The % mixes up cases and single items"],
    ["speed", "Load the % in under a second"],
    ["access", "Make the % usable with gloves on"],
    ["chore", "Move the % off the old database"],
  ],
};

export const KIOSK_TOPICS: Topics = {
  subjects: [
    "welcome screen",
    "item lookup",
    "bagging step",
    "age check",
    "receipt screen",
    "help button",
    "price check",
    "queue display",
  ],
  templates: [
    ["feature", "Add voice prompts to the %"],
    ["feature", "Translate the % into Polish"],
    ["feature", "Let staff unlock the %"],
    ["bug", "The % freezes after a power cut"],
    ["bug", "The % ignores the first touch"],
    ["access", "Make the % reachable from a wheelchair"],
    ["chore", "Record how long the % takes"],
  ],
};

export const PAYMENT_TOPICS: Topics = {
  subjects: ["card payments", "cash payments", "vouchers", "refunds", "split payments", "loyalty points", "deposits"],
  templates: [
    ["feature", "Accept % while offline"],
    ["feature", "Add % to the daily report"],
    ["bug", "A timeout books % twice"],
    ["bug", "Rounding loses a cent on %"],
    ["speed", "Settle % in batches"],
    ["chore", "Simulate % in tests"],
  ],
};
