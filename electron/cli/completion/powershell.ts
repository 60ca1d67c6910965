import type { Grammar, Offer, Usage } from './grammar';

/** PowerShell takes the typographic quotes for quotes too. */
const quoted = (text: string) => `'${text.replace(/['\u2018-\u201b]/g, '$&$&')}'`;

const offering = ({ words, paths }: Offer) =>
  `@{ Words = @(${words.map(quoted).join(', ')}); Paths = '${paths ?? ''}' }`;

function entry({ name, summary, switches, operands }: Usage): string {
  const rows = switches.flatMap(({ names, help, value }) =>
    names.map(
      (each) =>
        `      @{ Name = '${each}'; Help = ${quoted(help)}; Value = ${value ? offering(value) : '$null'} }`,
    ),
  );
  return `    @{ Name = '${name}'; Help = ${quoted(summary)}; Operands = ${offering(operands)}; Switches = @(
${rows.join('\n')}
    ) }`;
}

export function powerShellScript({ commands, window }: Grammar): string {
  return `Register-ArgumentCompleter -Native -CommandName nandscope -ScriptBlock {
  param($current, $ast, $cursor)
  $usages = @(
${[...commands, window].map(entry).join('\n')}
  )
  function Offer($word, $help) {
    if ($word -and $word.StartsWith($current, 'OrdinalIgnoreCase')) {
      [Management.Automation.CompletionResult]::new($word, $word, 'ParameterValue', $help)
    }
  }

  $before = @($ast.CommandElements.Extent | Where-Object EndOffset -lt $cursor | ForEach-Object Text)
  $command = "$($before | Where-Object { $usages.Name -ccontains $_ } | Select-Object -First 1)"
  $usage = $usages | Where-Object { $_.Name -ceq $command }
  $offer = ($usage.Switches | Where-Object Name -ceq $before[-1]).Value
  if (-not $offer) {
    if ($current.StartsWith('-')) { return $usage.Switches | ForEach-Object { Offer $_.Name $_.Help } }
    # With no result, PowerShell completes file names itself.
    if (-not $command) { return $usages | ForEach-Object { Offer $_.Name $_.Help } }
    $offer = $usage.Operands
  }
  $offer.Words | ForEach-Object { Offer $_ $_ }
  if ($offer.Paths) {
    [Management.Automation.CompletionCompleters]::CompleteFilename($current) |
      Where-Object { $offer.Paths -eq 'files' -or $_.ResultType -eq 'ProviderContainer' }
  }
}`;
}
