/** A heading over some findings, or nothing if there are none. */
export function Sentences({ title, children }: { title: string; children: readonly string[] }) {
  if (children.length === 0) return null;
  return (
    <div className="sentences small">
      <h3 className="muted">{title}</h3>
      <ul className="selectable">
        {children.map((sentence, index) => (
          <li key={index}>{sentence}</li>
        ))}
      </ul>
    </div>
  );
}
