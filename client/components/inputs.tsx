import type { ComponentChildren, ComponentProps, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

export function Button({ primary, ...props }: ComponentProps<"button"> & { primary?: boolean }): VNode {
  return <button type="button" class={primary ? "button primary" : "button"} {...props} />;
}

interface CheckboxProps {
  checked: boolean;
  onChange(checked: boolean): void;
  children: ComponentChildren;
}

export function Checkbox({ checked, onChange, children }: CheckboxProps): VNode {
  return (
    <label class="check">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      {children}
    </label>
  );
}

interface ToggleGroupProps<Value extends string> {
  label: string;
  /** Each value's text. */
  options: Readonly<Record<Value, string>>;
  value: Value;
  onChange(value: Value): void;
}

/** A row of buttons of which one is pressed. */
export function ToggleGroup<Value extends string>({ label, options, value, onChange }: ToggleGroupProps<Value>): VNode {
  return (
    <div class="switcher" role="group" aria-label={label}>
      {(Object.keys(options) as Value[]).map((option) => (
        <Button key={option} aria-pressed={option === value} onClick={() => onChange(option)}>
          {options[option]}
        </Button>
      ))}
    </div>
  );
}

interface DateInputProps {
  label: string;
  value: string | null;
  onChange(value: string | null): void;
}

export function DateInput({ label, value, onChange }: DateInputProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  const lastValue = useRef(value);
  // A `value` prop would be written back on every render, and wipe a date that is half typed.
  useLayoutEffect(() => {
    const field = input.current as HTMLInputElement;
    const isTyping = value === lastValue.current && field === document.activeElement;
    lastValue.current = value;
    if (!isTyping && field.value !== (value ?? "")) field.value = value ?? "";
  });
  return (
    <label>
      {label}
      <input
        ref={input}
        type="date"
        min="1970-01-01"
        max="2199-12-31"
        // A year that is still being typed is out of range, and so is ignored.
        onChange={({ currentTarget: field }) => field.validity.valid && onChange(field.value || null)}
      />
    </label>
  );
}
