import type { VNode } from "preact";
import { formatDay } from "../../../shared/report/wording.js";
import { ListCard } from "../../components/list-card.js";
import { ChangeRow, changeKey } from "../changes.js";
import { useMilestone } from "../milestone-context.js";

export function ChangesCard(): VNode {
  const { changes, today, history } = useMilestone().report;
  // With a year on all dates or on none, the columns line up.
  const withYear = changes.some(({ date }) => date.slice(0, 4) !== today.slice(0, 4));
  return (
    <ListCard
      title="Scope changes"
      items={[...changes].reverse()}
      empty={history.recordedFrom ? "No change is on record." : "The scope has not changed."}
    >
      {(change) => (
        <ChangeRow key={changeKey(change)} change={change}>
          <time class={withYear ? "long" : undefined} dateTime={change.date}>
            {formatDay(change.date, withYear ? undefined : today)}
          </time>
        </ChangeRow>
      )}
    </ListCard>
  );
}
