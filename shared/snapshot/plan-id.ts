interface Numbered {
  readonly id?: string;
  readonly number: number;
}

/** What stands for a plan in an address: an iteration's id, or a milestone's number. */
export const planSelector = ({ id, number }: Numbered): string | number => id ?? number;

export const planId = (plan: Numbered): string => String(planSelector(plan));
