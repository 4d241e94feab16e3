import { type Presenter, present } from "./presenter.js";
import { KEYS, reflect, spellings, textOf } from "./settings.js";
import { createShell } from "./shell.js";

const TAG = "burnline-chart";

function define(): void {
  class BurnlineChart extends HTMLElement {
    static readonly observedAttributes = KEYS.flatMap(spellings);
    readonly #shell = createShell(this.attachShadow({ mode: "open" }));
    #presenter: Presenter | undefined;
    #report: unknown = null;

    get report(): unknown {
      return this.#report;
    }

    set report(report: unknown) {
      this.#report = report ?? null;
      this.#presenter?.changed("report");
    }

    connectedCallback(): void {
      // A property set before this class was defined sits on the element itself, hiding the setter.
      for (const key of ["report", ...KEYS].filter((name) => Object.hasOwn(this, name))) {
        const value = Reflect.get(this, key);
        Reflect.deleteProperty(this, key);
        Reflect.set(this, key, value);
      }
      this.#presenter ??= present(this, this.#shell);
    }

    disconnectedCallback(): void {
      this.#presenter?.close();
      this.#presenter = undefined;
    }

    attributeChangedCallback(name: string): void {
      this.#presenter?.changed(KEYS.find((key) => spellings(key).includes(name)));
    }
  }

  for (const key of KEYS) {
    Object.defineProperty(BurnlineChart.prototype, key, {
      get(this: Element) {
        return textOf(this, key);
      },
      set(this: Element, value: unknown) {
        reflect(this, key, value);
      },
    });
  }
  customElements.define(TAG, BurnlineChart);
}

// There is no DOM where an app is rendered on a server, and a page may load the script twice.
if (globalThis.customElements && !customElements.get(TAG)) define();
