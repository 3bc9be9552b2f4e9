import { Check, Copy } from 'lucide-react';
import { useRef, useState } from 'react';
import { Button } from './buttons';

export function CopyField({ label, value }: { readonly label: string; readonly value: string }) {
  const input = useRef<HTMLInputElement>(null);
  const [copied, setCopied] = useState<string>();
  const copy = () => {
    // Over plain HTTP there is no clipboard to write to, and the text is left selected instead.
    input.current!.select();
    navigator.clipboard?.writeText(value).then(
      () => setCopied(value),
      () => setCopied(undefined),
    );
  };
  return (
    <div className="line">
      <input ref={input} readOnly aria-label={label} value={value} onFocus={(event) => event.target.select()} />
      <Button icon={copied === value ? Check : Copy} onClick={copy}>
        {copied === value ? 'Copied' : 'Copy'}
      </Button>
    </div>
  );
}
