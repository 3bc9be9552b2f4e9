import type { LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';

interface ButtonProps extends ComponentProps<'button'> {
  readonly icon?: LucideIcon;
  readonly look?: 'primary' | 'quiet' | 'danger' | 'link';
}

export function Button({ icon: Icon, look, children, ...props }: ButtonProps) {
  return (
    <button type="button" className={`button ${look ?? ''}`} {...props}>
      {Icon && <Icon size={15} aria-hidden />}
      {children}
    </button>
  );
}

export function IconButton({ label, ...props }: ButtonProps & { readonly label: string }) {
  return <Button className="button quiet icon" aria-label={label} title={label} {...props} />;
}
