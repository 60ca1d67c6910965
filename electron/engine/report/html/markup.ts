/** HTML that is known to be safe. Anything else that is put into a page is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

export function markup(literals: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(literals.reduce((source, literal, i) => source + render(values[i - 1]) + literal));
}

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'string') return escape(content);
  if (typeof content === 'number') return String(content);
  return content ? content.map(render).join('') : '';
}

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Control and direction marks could make a name read as another, so they show as a replacement mark. */
function escape(text: string): string {
  return text.replace(
    /[&<>"']|(?![\n\t])[\p{Cc}\p{Bidi_Control}]/gu,
    (character) => ENTITIES[character] ?? '\ufffd',
  );
}

export interface Column<Row> {
  readonly title: string;
  readonly cell: (row: Row) => Content;
  readonly numeric?: boolean;
}

export function table<Row>(columns: readonly Column<Row>[], rows: readonly Row[], footer?: Row): Markup {
  const align = ({ numeric }: Column<Row>) => numeric && markup` class="n"`;
  const line = (row: Row) =>
    markup`<tr>${columns.map((column) => markup`<td${align(column)}>${column.cell(row)}</td>`)}</tr>\n`;
  return markup`<table>
<thead><tr>${columns.map((column) => markup`<th scope="col"${align(column)}>${column.title}</th>`)}</tr></thead>
<tbody>${rows.map(line)}</tbody>${footer !== undefined && markup`<tfoot>${line(footer)}</tfoot>`}
</table>`;
}
