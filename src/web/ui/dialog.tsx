import { X } from 'lucide-react';
import { createContext, Fragment, type ReactNode, use, useCallback, useEffect, useId, useRef, useState } from 'react';
import { IconButton } from './buttons';

/** Shows a dialog in place of the one that is open. `null` shows none. */
type Show = (dialog: ReactNode) => void;

const ShowContext = createContext<Show>(() => {});

export const useDialog = () => use(ShowContext);

export function DialogHost({ children }: { readonly children: ReactNode }) {
  const [shown, setShown] = useState<{ key: number; dialog: ReactNode }>({ key: 0, dialog: null });
  const show = useCallback<Show>((dialog) => setShown(({ key }) => ({ key: key + 1, dialog })), []);
  return (
    <ShowContext value={show}>
      {children}
      <Fragment key={shown.key}>{shown.dialog}</Fragment>
    </ShowContext>
  );
}

export interface DialogProps {
  readonly title: string;
  readonly wide?: boolean;
  readonly children: ReactNode;
}

export function Dialog({ title, wide, children }: DialogProps) {
  const show = useDialog();
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    element.current!.showModal();
    element.current!.querySelector<HTMLElement>('input, select, textarea')?.focus();
    return () => opener?.focus({ preventScroll: true });
  }, []);
  return (
    <dialog ref={element} className={wide ? 'wide' : undefined} aria-labelledby={titleId} onClose={() => show(null)}>
      <header>
        <h2 id={titleId}>{title}</h2>
        <IconButton icon={X} label="Close" onClick={() => show(null)} />
      </header>
      {children}
    </dialog>
  );
}
