import './dialogs.css';
import { button, element } from './element.ts';
import { explain, visible } from './words.ts';

/** Shows a modal dialog, which leaves the page when it closes. */
export function openDialog(title: string, className: string, ...content: Node[]): HTMLDialogElement {
  const heading = element('h2', {}, visible(title));
  const dialog = element('dialog', { className, ariaLabel: title }, heading, ...content);
  dialog.addEventListener('close', () => dialog.remove());
  document.body.appendChild(dialog).showModal();
  return dialog;
}

/** Resolves to whether the user chose `action`. */
export function confirmAction(title: string, text: string, action: string, style = 'primary'): Promise<boolean> {
  const cancel = button('Cancel', () => dialog.close());
  const agree = button(action, () => dialog.close('yes'), style);
  const dialog = openDialog(title, '', element('p', {}, visible(text)), element('footer', {}, cancel, agree));
  return new Promise((resolve) => dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes')));
}

export interface Question {
  title: string;
  label: string;
  action: string;
  value?: string;
  /** If it rejects, the dialog stays open and says why. */
  submit(value: string): Promise<void>;
}

/** Asks for a line of text, and resolves once the dialog has closed. */
export function ask({ title, label, action, value = '', submit }: Question): Promise<unknown> {
  const input = element('input', { value, required: true, spellcheck: false, autocapitalize: 'off' });
  const refusal = element('p', { role: 'alert' });
  const cancel = button('Cancel', () => dialog.close());
  const agree = element('button', { className: 'primary' }, action);
  const form = element('form', {}, element('label', {}, label, input), refusal, element('footer', {}, cancel, agree));
  form.onsubmit = async (event) => {
    event.preventDefault();
    agree.disabled = true;
    try {
      await submit(input.value);
      dialog.close();
    } catch (error) {
      refusal.textContent = `That did not work: ${explain(error)}`;
      agree.disabled = false;
    }
  };
  const dialog = openDialog(title, '', form);
  const extension = value.lastIndexOf('.');
  input.setSelectionRange(0, extension > 0 ? extension : value.length);
  return new Promise((resolve) => dialog.addEventListener('close', resolve));
}
