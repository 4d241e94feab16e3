import { attributeText, type ChartNode } from "../chart/node.js";

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** What XML cannot hold even as an entity (controls, half a surrogate pair), and what would reorder the text after it. */
const UNSAFE_CHARACTERS = /[\p{Cc}\p{Cs}\u202A-\u202E\u2066-\u2069\uFFFE\uFFFF]/gu;

export function escapeXml(text: string): string {
  return text.replace(UNSAFE_CHARACTERS, " ").replace(/[&<>"]/g, (sign) => ENTITIES[sign] ?? sign);
}

/** Writes a tree out, an element a line. `resolve` may rewrite each attribute's value. */
export function toXml(root: ChartNode, resolve = (value: string): string => value): string {
  function write({ tag, attributes, children }: ChartNode, indent: string): string {
    const pairs = Object.entries(attributes).map(([name, value]) =>
      value === undefined || name === "data-key" ? "" : ` ${name}="${escapeXml(resolve(attributeText(value)))}"`,
    );
    const open = `${indent}<${tag}${pairs.join("")}`;
    if (typeof children === "string") return `${open}>${escapeXml(children)}</${tag}>\n`;
    if (!children.length) return `${open}/>\n`;
    return `${open}>\n${children.map((child) => write(child, `${indent}  `)).join("")}${indent}</${tag}>\n`;
  }
  return write(root, "");
}

/** The attributes of a standalone image. Its fonts are those that share Arial's widths. */
export function imageAttributes(width: number, height: number, fontSize: number): ChartNode["attributes"] {
  return {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "font-family": "Arimo, Helvetica, Arial, sans-serif",
    "font-size": fontSize,
  };
}
