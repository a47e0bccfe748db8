/** A movement of fewer pixels than this is a click, not a drag. */
const DRAG = 4;
const STEP = 60;
/** Names are still easy to read at this scale. */
const LEGIBLE = 0.85;

/** Pans and zooms the one child of a canvas: by drag, wheel, pinch and keyboard. */
export class PanZoom {
  private x = 0;
  private y = 0;
  private scale = 1;
  /** True if the reader has not panned or zoomed since the content was fitted to the canvas. */
  private fitted = true;
  private leastScale = LEGIBLE;
  private readonly pointers = new Map<number, PointerEvent>();
  private travelled = 0;

  constructor(private readonly canvas: HTMLElement) {
    canvas.addEventListener(
      'wheel',
      (event) => {
        event.preventDefault();
        this.zoom(Math.exp(-event.deltaY * (event.deltaMode === 0 ? (event.ctrlKey ? 0.01 : 0.0015) : 0.05)), event);
      },
      { passive: false },
    );
    canvas.addEventListener('pointerdown', (event) => {
      if (event.button === 0) this.pointers.set(event.pointerId, event);
      this.travelled = 0;
    });
    canvas.addEventListener('pointermove', (event) => this.drag(event));
    for (const type of ['pointerup', 'pointercancel'] as const)
      window.addEventListener(type, (event) => this.pointers.delete(event.pointerId));
    canvas.addEventListener('dragstart', (event) => event.preventDefault());
    canvas.addEventListener(
      'click',
      (event) => {
        if (this.travelled < DRAG || event.detail === 0) return;
        event.preventDefault();
        event.stopImmediatePropagation();
      },
      true,
    );
    canvas.addEventListener('keydown', (event) => this.onKey(event));
    canvas.addEventListener('focusin', (event) => this.reveal(event.target as Element));
    new ResizeObserver(() => this.fitted && this.place()).observe(canvas);
  }

  private get content(): SVGSVGElement | null {
    return this.canvas.querySelector('svg');
  }

  /** Shows all of the content, however small that makes it. */
  fit(): void {
    this.leastScale = 0;
    this.place();
  }

  /** Fits the content, but no smaller than is legible. Centres on what is highlighted, or on the middle. */
  open(): void {
    this.leastScale = LEGIBLE;
    this.place();
  }

  private place(): void {
    const { content, canvas } = this;
    if (!content || canvas.clientWidth === 0) return;
    const [width, height] = [content.width.baseVal.value, content.height.baseVal.value];
    this.scale = Math.max(this.leastScale, Math.min(canvas.clientWidth / width, canvas.clientHeight / height, 1.4));
    const box =
      content.querySelector<SVGGraphicsElement>('.centre')?.getBBox() ??
      content.querySelector<SVGGraphicsElement>('.highlighted')?.getBBox();
    const offset = (room: number, size: number, middle: number): number =>
      size * this.scale <= room
        ? (room - size * this.scale) / 2
        : Math.min(0, Math.max(room - size * this.scale, room / 2 - middle * this.scale));
    this.x = offset(canvas.clientWidth, width, box ? box.x + box.width / 2 : width / 2);
    this.y = offset(canvas.clientHeight, height, box ? box.y + box.height / 2 : height / 2);
    this.apply();
    this.fitted = true;
  }

  /** Call this when the content has changed. It keeps the reader's pan and zoom, if they have set any. */
  restore(): void {
    if (this.fitted) this.place();
    else this.apply();
  }

  zoom(factor: number, around?: { clientX: number; clientY: number }): void {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const [x, y] = around ? [around.clientX - left, around.clientY - top] : [width / 2, height / 2];
    const scale = Math.min(6, Math.max(0.03, this.scale * factor));
    this.x = x - ((x - this.x) * scale) / this.scale;
    this.y = y - ((y - this.y) * scale) / this.scale;
    this.scale = scale;
    this.apply();
  }

  private pan(dx: number, dy: number): void {
    this.x += dx;
    this.y += dy;
    this.apply();
  }

  private apply(): void {
    this.fitted = false;
    this.content?.style.setProperty('transform', `translate(${this.x}px, ${this.y}px) scale(${this.scale})`);
  }

  private drag(event: PointerEvent): void {
    const last = this.pointers.get(event.pointerId);
    if (!last) return;
    const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
    if (this.travelled < DRAG && Math.hypot(dx, dy) < DRAG) return;
    this.travelled += Math.hypot(dx, dy);
    this.canvas.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, event);
    const other = [...this.pointers.values()].find(({ pointerId }) => pointerId !== event.pointerId);
    const distance = (from: PointerEvent): number =>
      Math.hypot(from.clientX - other!.clientX, from.clientY - other!.clientY) || 1;
    if (other) this.zoom(distance(event) / distance(last), other);
    else this.pan(dx, dy);
  }

  private onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const move = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    if (move) this.pan(move[0] * STEP, move[1] * STEP);
    else if (event.key === '+' || event.key === '=' || event.key === '-') this.zoom(event.key === '-' ? 0.8 : 1.25);
    else if (event.key === '0') this.fit();
    else return;
    event.preventDefault();
  }

  /** Pans to an element that has got the keyboard focus. */
  private reveal(element: Element): void {
    if (element === this.canvas || this.pointers.size > 0) return;
    const [outer, inner] = [this.canvas.getBoundingClientRect(), element.getBoundingClientRect()];
    const inView =
      inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom;
    if (!inView)
      this.pan(
        (outer.left + outer.right - inner.left - inner.right) / 2,
        (outer.top + outer.bottom - inner.top - inner.bottom) / 2,
      );
  }
}
