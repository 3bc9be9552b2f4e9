/** One of the server's sentences, with the names that it quotes set off, so that the eye finds them in a list. */
export function Sentence({ text }: { readonly text: string }) {
  return text.split(/("[^"]*")/).map((part, index) =>
    index % 2 ? (
      <span key={index} className="quoted">
        {part}
      </span>
    ) : (
      part
    ),
  );
}
