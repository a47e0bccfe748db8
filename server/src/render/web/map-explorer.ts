import type { instance } from '@viz-js/viz';
import { compareNames, hierarchyOf } from '../../model/names';
import { type Graphviz, type Layout, layOut } from '../map/layout';
import { drawMap } from '../map/svg';
import { initiallyUnfolded, type SystemGraph, viewOf } from '../map/view';
import { button, closestTo, create } from './dom';
import { PanZoom } from './pan-zoom';

/** Set by `graphviz.js`, which only the pages with a live map load. */
declare const Viz: { instance: typeof instance };

export interface MapHost {
  href(system: string): string | undefined;
  save(svg: string): void;
}

/** The whole catalog's map with its toolbar, the same in the editor and on the site. */
export class MapExplorer {
  private graph: SystemGraph = { systems: [], dependencies: [] };
  private unfolded: Set<string> | undefined = undefined;
  private focus: string | undefined = undefined;
  private layout: Layout | undefined = undefined;
  private readonly classes = create('select');
  private readonly names = create('datalist', { id: 'map-names' });
  private readonly focusInput = create('input', {
    type: 'search',
    list: 'map-names',
    placeholder: 'a system',
    autocomplete: 'off',
  });
  private readonly status = create('span', { class: 'muted', role: 'status' });
  private readonly canvas = create('div', {
    class: 'canvas live',
    tabindex: '0',
    role: 'group',
    'aria-label': 'Map. Arrow keys pan, plus and minus zoom, 0 fits.',
  });
  private readonly view = new PanZoom(this.canvas);

  static async start(container: HTMLElement, host: MapHost): Promise<MapExplorer> {
    return new MapExplorer(container, host, await Viz.instance());
  }

  private constructor(
    container: HTMLElement,
    private readonly host: MapHost,
    private readonly graphviz: Graphviz,
  ) {
    const { canvas, view } = this;
    const toolbar = create(
      'div',
      { class: 'toolbar' },
      create('label', {}, 'Class ', this.classes),
      create(
        'label',
        { title: 'Shows a system with all that depends on it. Shift-click a system for the same.' },
        'Focus ',
        this.focusInput,
        this.names,
      ),
      button('Unfold all', () => this.setUnfolded(this.parents())),
      button('Fold all', () => this.setUnfolded([])),
      button('−', () => view.zoom(0.8), { 'aria-label': 'Zoom out' }),
      button('+', () => view.zoom(1.25), { 'aria-label': 'Zoom in' }),
      button('Fit', () => view.fit()),
      button('Save as SVG', () => this.save()),
      this.status,
    );
    container.replaceChildren(toolbar, canvas);
    this.classes.addEventListener('change', () => this.setUnfolded(undefined));
    this.focusInput.addEventListener('input', () => this.setFocus(this.focusInput.value.trim().normalize()));
    canvas.addEventListener('click', (event) => this.activate(event));
    canvas.addEventListener('keydown', (event) => (event.key === 'Enter' || event.key === ' ') && this.activate(event));
    for (const type of ['pointerover', 'focusin'])
      canvas.addEventListener(type, (event) => this.trace(closestTo(event, '[data-name]')?.dataset.name));
  }

  /** Shows a new graph, and keeps what the reader has folded, filtered and zoomed. */
  show(graph: SystemGraph): void {
    if (this.layout && JSON.stringify(graph) === JSON.stringify(this.graph)) return;
    this.graph = graph;
    const chosen = this.classes.value;
    const classes = [...new Set(graph.systems.flatMap((system) => system.classes))].sort(compareNames);
    this.classes.replaceChildren(
      create('option', { value: '' }, 'all'),
      ...classes.map((name) => create('option', { value: name, selected: name === chosen && '' }, name)),
    );
    this.names.replaceChildren(...this.parents().map((value) => create('option', { value })));
    this.draw();
    this.view.restore();
  }

  focusOn(name: string): void {
    this.setFocus((this.focusInput.value = name));
  }

  private parents(): string[] {
    return [...hierarchyOf(this.graph.systems.map(({ name }) => name)).keys()].filter(Boolean);
  }

  private get filter(): { className?: string; focus?: string } {
    return { className: this.classes.value || undefined, focus: this.focus };
  }

  private setFocus(name: string): void {
    if (name !== '' && !this.parents().includes(name)) return;
    this.focus = name || undefined;
    this.setUnfolded(undefined);
  }

  private setUnfolded(names: Iterable<string> | undefined): void {
    this.unfolded = names && new Set(names);
    this.draw();
    this.view.fit();
  }

  private activate(event: MouseEvent | KeyboardEvent): void {
    const focus = event.shiftKey ? closestTo(event, '[data-name]')?.dataset.name : undefined;
    const fold = closestTo(event, '[data-fold]')?.dataset.fold;
    if (focus === undefined && fold === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    if (focus !== undefined) return this.focusOn(focus);
    const unfolded = this.unfolded ?? initiallyUnfolded(this.graph, this.filter);
    if (!unfolded.delete(fold!)) unfolded.add(fold!);
    this.setUnfolded(unfolded);
    if (event instanceof KeyboardEvent)
      this.canvas.querySelector<SVGElement>(`[data-fold="${CSS.escape(fold!)}"]`)?.focus();
  }

  /** Brings out one system's arrows and neighbours. */
  private trace(name: string | undefined): void {
    const near = new Set([name]);
    this.canvas.classList.toggle('tracing', name !== undefined);
    for (const arrow of this.canvas.querySelectorAll<SVGElement>('[data-user]')) {
      const { user, provider } = arrow.dataset;
      if (arrow.classList.toggle('traced', user === name || provider === name)) near.add(user).add(provider);
    }
    for (const box of this.canvas.querySelectorAll<SVGElement>('[data-name]'))
      box.classList.toggle('traced', near.has(box.dataset.name));
  }

  private draw(): void {
    const view = viewOf(this.graph, {
      ...this.filter,
      unfolded: this.unfolded ?? initiallyUnfolded(this.graph, this.filter),
    });
    this.layout = layOut(view, this.graphviz);
    this.canvas.classList.remove('tracing');
    this.canvas.innerHTML = drawMap(this.layout, {
      title: 'All systems',
      href: (name) => this.host.href(name),
      foldable: true,
    }).markup;
    const shown = view.boxes.reduce((sum, { count }) => sum + count, 0);
    this.status.textContent = `${shown} of ${this.graph.systems.length} systems${this.layout.dense ? '. Point at one to see its arrows, or focus on it.' : ''}`;
  }

  private save(): void {
    if (this.layout) this.host.save(drawMap(this.layout, { title: 'All systems', href: () => undefined }).markup);
  }
}
