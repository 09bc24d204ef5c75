/** The user's choices. They are not in the volume, where a restore would take them back, and may fail to be kept. */

export function recall(name: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(`ide:${name}`) ?? '');
  } catch {
    return undefined;
  }
}

export function remember(name: string, value: unknown): void {
  try {
    localStorage.setItem(`ide:${name}`, JSON.stringify(value));
  } catch {
    // The choice then lasts as long as the page.
  }
}
