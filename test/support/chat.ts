import { buffer } from "node:stream/consumers";
import { stub } from "../server/support.js";

const isWellFormed = (value) => !/\\ud[89a-f]/i.test(JSON.stringify(value));
const isPublicPng = (url) => /^https?:\/\/\S+\.png(\?|$)/.test(url) && url.length <= 3000;

/** Each service's documented limits. A rule gives false for a body that the service would refuse. */
const RULES = {
  slack: ({ text, blocks }) =>
    text?.length > 0 &&
    blocks.length <= 50 &&
    blocks.every((block) =>
      block.type === "image"
        ? isPublicPng(block.image_url) && block.alt_text.length > 0 && block.alt_text.length <= 2000
        : block.text.text.length > 0 && block.text.text.length <= 3000,
    ),
  teams: ({ type, attachments: [{ contentType, content }] }, { bytes }) =>
    bytes < 24_000 &&
    type === "message" &&
    contentType === "application/vnd.microsoft.card.adaptive" &&
    content.type === "AdaptiveCard" &&
    content.body.every((block) => (block.type === "Image" ? isPublicPng(block.url) : block.inlines.length > 0)),
  discord: ({ content = "", embeds }, { file }) =>
    content.length <= 2000 &&
    embeds.every(({ title, description }) => title.length <= 256 && description.length <= 4096) &&
    embeds.reduce((sum, { title, description }) => sum + title.length + description.length, 0) <= 6000 &&
    embeds.every(({ image }) => !image || (image.url === `attachment://${file?.name}` && file.size <= 10 * 2 ** 20)),
  mattermost: ({ attachments: [{ fallback, text, image_url }] }) =>
    fallback.length > 0 && text.length <= 16_383 && (!image_url || isPublicPng(image_url)),
};

export const KINDS = Object.keys(RULES);
export const HOOK_SECRET = "T0-a-webhook-secret";

export const isAccepted = (kind, body, file = undefined) =>
  isWellFormed(body) && RULES[kind](body, { bytes: Buffer.byteLength(JSON.stringify(body)), file });

/**
 * A chat's incoming webhook on loopback. `posts` are the messages that it took, and `requests` all that came.
 * `answer` may return `[status, text, headers]` in place of the usual reply, or "hang".
 */
export async function fakeChat(kind = "slack", answer = (_request) => undefined) {
  const chat = { url: "", posts: [], requests: [], answer };
  const origin = await stub(async (request, response) => {
    const raw = await buffer(request);
    const type = request.headers["content-type"];
    const isUpload = kind === "discord" && type.startsWith("multipart/form-data");
    const form = isUpload && (await new Response(raw, { headers: { "content-type": type } }).formData());
    const text = form ? form.get("payload_json") : String(raw);
    const received = { url: request.url, at: Date.now(), text, body: JSON.parse(text), file: form?.get?.("files[0]") };
    chat.requests.push(received);
    const own = await chat.answer(received);
    if (own === "hang") return;
    const isGood = (isUpload || type === "application/json") && isAccepted(kind, received.body, received.file);
    const [status, reply, headers] = own ?? (isGood ? [kind === "teams" ? 202 : 200, "ok"] : [400, "invalid_payload"]);
    if (status < 300) chat.posts.push(received);
    response.writeHead(status, headers).end(reply);
  });
  chat.url = `${origin}/hooks/${HOOK_SECRET}`;
  return chat;
}
