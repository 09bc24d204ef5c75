// The form that asks for the passphrase.
import { listVolumes } from 'cairnfs';

const VOLUME = 'encrypted-notes';
const $ = (id) => document.getElementById(id);

/** Resolves once the notes are unlocked. */
export async function unlock(call) {
  const isNew = !(await listVolumes()).includes(VOLUME);
  const fields = $('gate').querySelector('fieldset');
  $('welcome').textContent = isNew
    ? 'Choose a passphrase. Your notes stay in this browser, and nobody can recover them without it.'
    : 'Your notes are locked.';
  $('again').hidden = !isNew;
  $('enter').textContent = isNew ? 'Create' : 'Unlock';
  if (isNew) $('passphrase').autocomplete = 'new-password';

  for (;;) {
    fields.disabled = false;
    $('passphrase').focus();
    $('passphrase').select();
    await new Promise((resolve) => $('gate').addEventListener('submit', resolve, { once: true }));
    fields.disabled = true;
    $('refusal').textContent = '';
    try {
      const key = $('passphrase').value;
      if (isNew && key !== $('repeated').value) throw new Error('The two passphrases differ.');
      await call('unlock', { volume: VOLUME, key });
      return $('gate').remove();
    } catch ({ code, message }) {
      $('refusal').textContent = code === 'EKEYREJECTED' ? 'That passphrase is wrong. Try again.' : message;
    }
  }
}
