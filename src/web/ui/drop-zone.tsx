import { type DragEvent, type ReactNode, useState } from 'react';

interface DropZoneProps {
  readonly className: string;
  readonly label: string;
  /** Without it, files are not taken. */
  readonly onFile?: (file: File) => void;
  readonly children: ReactNode;
}

export function DropZone({ className, label, onFile, children }: DropZoneProps) {
  const [over, setOver] = useState(false);
  const handle = (event: DragEvent, isOver: boolean) => {
    if (!onFile || !event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    setOver(isOver);
    const file = event.type === 'drop' && event.dataTransfer.files.item(0);
    if (file) onFile(file);
  };
  return (
    <div className={className} onDragOver={(event) => handle(event, true)} onDrop={(event) => handle(event, false)}>
      {children}
      {over && (
        <div className="drop-cover" onDragLeave={() => setOver(false)}>
          {label}
        </div>
      )}
    </div>
  );
}
