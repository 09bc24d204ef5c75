type Child = Node | string | false | undefined;
type Properties<Element> = Partial<Omit<Element, 'innerHTML' | 'outerHTML'>>;

/** Makes an element. Strings become text nodes, so no name or content can be taken for markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function button(label: string, onclick: () => unknown, className = ''): HTMLButtonElement {
  return element('button', { type: 'button', className, onclick }, label);
}

export function byId(id: string): HTMLElement {
  return document.getElementById(id)!;
}
