import { StyleModule } from 'style-mod';

/** CodeMirror adds its rules in a style element, which the CSP refuses. A constructed sheet is allowed. */
export function mountStylesWithinCsp(): void {
  const sheet = new CSSStyleSheet();
  document.adoptedStyleSheets.push(sheet);
  StyleModule.mount = (_root, modules) => {
    sheet.replaceSync(
      [modules]
        .flat()
        .map((module) => module.getRules())
        .join('\n'),
    );
  };
}
