import { expect, it } from "vitest";
import { withoutSecrets } from "../../../server/base/log.js";

it("a log hides known secrets and whatever is shaped like a token", () => {
  const lines = [];
  const logger = withoutSecrets({ warn: (...line) => lines.push(line) }, ['pa"ss']);
  logger.warn({ nested: { key: 'pa"ss' }, count: 1 }, 'ghs_12_eyJ.a-b.c_d0123 and pa"ss');
  expect(lines).toEqual([[{ nested: '{"key":"[hidden]"}', count: 1 }, "[hidden] and [hidden]"]]);
});
