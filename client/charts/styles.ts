import { PALETTE } from "../../shared/chart/palette.js";

export const COLOR_VARIABLES = Object.entries(PALETTE)
  .map(([name, [light, dark]]) => {
    const fallback = `light-dark(${light},${dark})`;
    return `--bl-${name}:var(--burnline-${name},${name === "surface" ? `var(--burnline-background,${fallback})` : fallback})`;
  })
  .join(";");

// The plot's flex basis is its height when the container has none of its own.
export const CHART_CSS = `
.bl{${COLOR_VARIABLES};container-type:inline-size;display:flex;flex-direction:column;width:100%;height:100%;color:var(--bl-text);direction:ltr;text-align:left;font-variant-numeric:tabular-nums;break-inside:avoid;print-color-adjust:exact}
.bl>*{font-size:max(12px,.78em,.75cqw);line-height:1.4}
.bl [hidden]{display:none}
.bl-plot{position:relative;flex:1 1 27em;min-height:0;border-radius:4px;-webkit-user-select:none;user-select:none}
.bl-plot[role=slider]{cursor:crosshair;touch-action:pan-y pinch-zoom}
.bl[data-type=sparkline] .bl-plot{flex-basis:32px}
.bl-svg{position:absolute;inset:0;width:100%;height:100%;font-size:12px;forced-color-adjust:none}
.bl :focus-visible{outline:2px solid var(--bl-accent);outline-offset:1px}
.bl-bar{display:flex;flex-wrap:wrap;align-items:center;gap:0 .2em;color:var(--bl-muted)}
.bl-legend{display:contents}
.bl-tools{display:flex;flex-wrap:wrap;justify-content:end;align-items:center;gap:.2em .4em;margin-left:auto}
.bl-caption{padding:.3em}
.bl button{all:unset;box-sizing:border-box;display:flex;align-items:center;gap:.3em;min-height:max(24px,2em);padding:0 .5em 0 .25em;border-radius:5px;white-space:nowrap;cursor:pointer}
.bl button:focus-visible{outline:2px solid var(--bl-accent)}
.bl button:hover{background:var(--bl-off-day);color:var(--bl-text)}
.bl-tools button{padding:0 .7em;border:1px solid var(--bl-grid)}
.bl-tools [aria-disabled=true]{opacity:.5;cursor:default}
.bl-legend [aria-pressed=false]{text-decoration:line-through}
.bl-legend [aria-pressed=false] svg{opacity:.3}
.bl-swatch{width:1.67em;height:1em;flex:none}
.bl-tip{position:absolute;z-index:2;box-sizing:border-box;width:max-content;min-width:11em;max-width:min(23em,100%);padding:.6em .8em;border:1px solid var(--bl-grid);border-radius:.6em;background:var(--bl-surface);box-shadow:0 4px 16px #0002;pointer-events:none}
.bl-tip>*{display:flex;align-items:center;gap:.4em}
.bl-tip b{margin-left:auto;padding-left:1em;font-weight:600;white-space:nowrap}
.bl-tip span,.bl-legend span{overflow:hidden;text-overflow:ellipsis;white-space:nowrap}
.bl-legend span{max-width:12em}
.bl-heading{font-weight:600;margin-bottom:.25em;overflow-wrap:anywhere}
.bl-section{margin-top:.4em;padding-top:.4em;border-top:1px solid var(--bl-grid);color:var(--bl-muted)}
@media screen and (prefers-reduced-motion:no-preference){.bl-animated :is(path,rect,circle){transition:.25s ease-out;transition-property:d,x,y,width,height,cx,cy,r}}
@media (forced-colors:active){.bl-svg,.bl-swatch{background:var(--bl-surface)}}
@media print{.bl-tip,.bl .bl-tool,.bl-cursor,.bl-legend [aria-pressed=false]{display:none}}`;
