interface AvatarProps {
  readonly id: string;
  readonly name: string;
  readonly windows?: number;
}

export function Avatar({ id, name, windows = 1 }: AvatarProps) {
  const label = windows > 1 ? `${name}, in ${windows} windows` : name;
  const hue = [...id].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)!) % 360, 0);
  const initials = name
    .trim()
    .split(/\s+/, 2)
    .map((word) => [...word][0])
    .join('');
  return (
    <span
      className="avatar"
      role="img"
      aria-label={label}
      title={label}
      style={{ background: `oklch(0.46 0.11 ${hue})` }}
    >
      {initials.toUpperCase()}
      {windows > 1 && <span className="count">{windows}</span>}
    </span>
  );
}
