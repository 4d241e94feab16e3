import { expect, test } from "vitest";
import { withoutAdvice } from "../../../client/format/without-advice.js";
import { unreadSizesWarning } from "../../../shared/view/size-hints.js";

test("the sentence that names the key goes, however it begins", () => {
  expect(withoutAdvice("1 is left out. Turn on pullRequests for it.", "pullRequests")).toBe("1 is left out.");
});

test("a full stop in a label cuts nothing short", () => {
  const message = '1 issue labelled 3. To do: stale counts as done. To mend it, set dropLabels to ["3. To do: stale"].';
  expect(withoutAdvice(message, "dropLabels")).toBe("1 issue labelled 3. To do: stale counts as done.");
});

test("the hint about sizes keeps its first sentence", () => {
  const { message } = unreadSizesWarning(["cost 1", "cost 2", "cost 3"], { sizeLabel: "^size (\\d+)$", sizes: {} });
  expect(withoutAdvice(message, "sizeLabel")).toBe(
    'The labels "cost 1", "cost 2", "cost 3" look like sizes, but are not read as sizes.',
  );
});

test("a message that does not name the key stays whole", () => {
  expect(withoutAdvice("One. Two.", "sizeLabel")).toBe("One. Two.");
});
