import { Markup } from './markup';

export const STYLE = new Markup(`
:root { color-scheme: light; --muted: #555e6b; --line: #dadee3; --wash: #f4f5f7; }
* { box-sizing: border-box; print-color-adjust: exact; }
body { max-width: 980px; margin: 0 auto; padding: 40px 32px; color: #1b2028; background: #fff;
  font: 13px/1.5 system-ui, 'Segoe UI', 'Noto Sans', 'DejaVu Sans', sans-serif; }
h1 { margin: 0 0 16px; font-size: 26px; line-height: 1.2; overflow-wrap: anywhere; }
h2 { margin: 32px 0 8px; font-size: 16px; break-after: avoid; }
h3 { margin: 16px 0 4px; font-size: 13px; break-after: avoid; }
p { margin: 8px 0; }
.eyebrow, .note, figcaption, small, th, dt { color: var(--muted); }
.eyebrow { margin: 0 0 4px; font-size: 11px; font-weight: 600; letter-spacing: 0.06em; text-transform: uppercase; }
.banner { margin: 8px 0; padding: 10px 14px; border-left: 4px solid; border-radius: 4px; overflow-wrap: anywhere; }
.good { border-color: #00704f; background: #e0f3ec; }
.caution { border-color: #b97a00; background: #fdf2d9; }
.loss { border-color: #b3300b; background: #fde9e3; }
.figures { display: flex; gap: 12px; margin: 16px 0; }
.figures div { flex: 1; padding: 10px 14px; border: 1px solid var(--line); border-radius: 6px; }
.figures dd { margin: 0; font-size: 21px; font-weight: 600; }
.facts { display: grid; grid-template-columns: max-content 1fr; gap: 4px 24px; margin: 8px 0; }
.facts dd { margin: 0; overflow-wrap: anywhere; }
table { width: 100%; border-collapse: collapse; font-size: 12px; }
th, td { padding: 5px 8px; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
th { border-color: #b4bbc4; font-size: 11px; font-weight: 600; vertical-align: bottom; }
td:first-child { min-width: 7em; overflow-wrap: anywhere; }
tr > :first-child { padding-left: 0; }
tr > :last-child { padding-right: 0; }
tr, figure, .banner { break-inside: avoid; }
tfoot { display: table-row-group; font-weight: 600; }
.n { text-align: right; font-variant-numeric: tabular-nums; }
td.n { white-space: nowrap; }
.alarm { color: #b3300b; }
code, pre { font: 11.5px/1.5 ui-monospace, 'Cascadia Mono', Consolas, 'DejaVu Sans Mono', monospace; overflow-wrap: anywhere; }
pre { margin: 8px 0; padding: 12px 14px; border-radius: 6px; background: var(--wash); white-space: pre-wrap; }
figure { margin: 8px 0; }
figcaption { font-size: 12px; }
svg text { fill: var(--muted); }
.legend { display: flex; flex-wrap: wrap; gap: 4px 18px; margin: 4px 0; padding: 0; list-style: none; }
.legend svg { width: 12px; margin-right: 6px; vertical-align: -2px; }
.axis { stroke: #b4bbc4; }
.mark { fill: none; stroke: #fff; stroke-width: 1.2; }
.uncovered { fill: #fff; stroke: #d5dae0; stroke-width: 0.5; }
.unchecked { fill: #9aa5b3; }
.erased { fill: #e3e7eb; }
.clean { fill: #8ec7ea; }
.corrected { fill: #2a86c2; }
.worn { fill: #e3a114; }
.reserved { fill: #8672b0; }
.failed { fill: #c23a00; }
.bad { fill: #2b2536; }
.eyebrow code { font-size: inherit; letter-spacing: 0; text-transform: none; }
[class^='role-'] { stroke: #fff; stroke-width: 0.8; }
.role-data { fill: #0072b2; }
.role-protected { fill: #a8487d; }
.role-user { fill: #00805e; }
.role-parity { fill: #b35c00; }
.role-spare { fill: #9aa5b3; }
.role-field { fill: #6b55a3; }
.role-none { fill: #e3e7eb; }
svg text.inside { fill: #fff; text-anchor: middle; }
@page { margin: 16mm 14mm; }
@media print { body { padding: 0; font-size: 11px; } table { font-size: 9.5px; } th { font-size: 9px; }
  th, td { padding: 3px 5px; } code, pre { font-size: 9px; } }
`);
