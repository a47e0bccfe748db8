import morphdom from 'morphdom';
import type { Preview } from '../../../server/src/shared/protocol';
import { addCopyButtons, type Copy } from '../../../server/src/shared/web/copy';

/** Past this many blocks, those out of view are not laid out. */
const MANY = 60;

function parse(html: string): HTMLElement {
  const template = document.createElement('template');
  template.innerHTML = html;
  return template.content.firstElementChild as HTMLElement;
}

/** The blocks on the page. An update touches only those that changed, and inside them only what differs. */
export class Blocks {
  /** In order, each with the source line at which it starts. */
  list: { element: HTMLElement; line: number }[] = [];
  private byKey = new Map<string, HTMLElement>();

  constructor(
    private readonly container: HTMLElement,
    private readonly copy: Copy,
  ) {}

  clear(): void {
    this.container.replaceChildren();
    this.list = [];
  }

  update(blocks: Preview['blocks']): void {
    const { container } = this;
    const wanted = new Set(blocks.map(({ key }) => this.byKey.get(key)));
    const byKey = new Map<string, HTMLElement>();
    let next = container.firstElementChild as HTMLElement | null;
    const advance = (): HTMLElement | null => (next = next!.nextElementSibling as HTMLElement | null);

    this.list = blocks.map(({ key, line, html }) => {
      let element = this.byKey.get(key);
      if (element) {
        while (next && !wanted.has(next)) this.drop(next, advance);
      } else element = next && !wanted.has(next) ? this.morph(next, html!) : this.create(html!);
      if (element === next) advance();
      else container.insertBefore(element, next);
      byKey.set(key, element);
      return { element, line };
    });
    while (next) this.drop(next, advance);
    this.byKey = byKey;
    container.classList.toggle('many', blocks.length > MANY);
  }

  /** The source line that something on the page came from. */
  lineOf(element: HTMLElement): number | undefined {
    const block = this.list.find((each) => each.element.contains(element));
    const marked = element.closest<HTMLElement>('[data-line], [data-target-line]');
    return block && block.line + (Number(marked?.dataset.line ?? marked?.dataset.targetLine) || 0);
  }

  private drop(element: HTMLElement, advance: () => unknown): void {
    advance();
    element.remove();
  }

  private create(html: string): HTMLElement {
    const element = parse(html);
    addCopyButtons(element, this.copy);
    return element;
  }

  private morph(element: HTMLElement, html: string): HTMLElement {
    const fresh = parse(html);
    for (const button of element.querySelectorAll('.copy')) if (!button.closest('.try')) button.remove();
    // With a key, a form keeps its input when a problem or a response is inserted above it.
    const keyOf = (node: Node): string | undefined => {
      if (!(node instanceof HTMLElement) || !node.matches('.try, .synopsis')) return undefined;
      const synopsis = node.closest('.synopsis')!;
      return `${node.className} ${[...(synopsis.parentElement?.querySelectorAll('.synopsis') ?? [])].indexOf(synopsis)}`;
    };
    const keys = new Map(
      [element, fresh]
        .flatMap((root) => [...root.querySelectorAll('.try, .synopsis')])
        .map((node): [Node, string | undefined] => [node, keyOf(node)]),
    );
    morphdom(element, fresh, {
      getNodeKey: (node) => keys.get(node),
      onBeforeElUpdated: (from, to) => {
        if (!from.matches('.try')) return !from.isEqualNode(to);
        from.dataset.service = to.dataset.service;
        return false;
      },
    });
    addCopyButtons(element, this.copy);
    return element;
  }
}
