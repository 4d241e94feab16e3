import type { Router } from "./route.js";

export const operationsRouter: Router = ({ context: { metrics } }, path) => {
  if (path === "/healthz") {
    return { repo: null, isOpen: true, answer: (exchange) => void exchange.sendJson(200, { status: "ok" }) };
  }
  if (path !== "/metrics") return undefined;
  return {
    repo: null,
    async answer(exchange) {
      const text = Buffer.from(await metrics.text());
      exchange.end(200, { ...exchange.headers(), "Content-Type": metrics.contentType }, text);
    },
  };
};
