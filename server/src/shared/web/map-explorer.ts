import type { instance } from '@viz-js/viz';
import { hierarchyOf } from '../../model/names';
import { filtered } from '../map/filter';
import type { SystemGraph } from '../map/graph';
import type { Graphviz } from '../map/graphviz';
import { canDrawAll, layOut } from '../map/layout';
import type { Layout } from '../map/shapes';
import { drawMap } from '../map/svg';
import { initiallyUnfolded, type View, viewOf } from '../map/view';
import { button, closestTo, create } from './dom';
import { MapControls } from './map-controls';
import { PanZoom } from './pan-zoom';

/** Set by `graphviz.js`, which only the pages with a live map load. */
declare const Viz: { instance: typeof instance };

export interface MapHost {
  href(system: string): string | undefined;
  save(svg: string): void;
  /** Called when the view changes. Pass `state` to `show` to restore that view. */
  onView?(state: string): void;
}

/** The whole catalog's map with its toolbar, the same in the editor and on the site. */
export class MapExplorer {
  private graph: SystemGraph = { systems: [], dependencies: [] };
  private unfolded: Set<string> | undefined = undefined;
  private shown: View | undefined = undefined;
  private layout: Layout | undefined = undefined;
  private summary = '';
  private readonly controls = new MapControls(
    () => this.setUnfolded(undefined),
    (message) => (this.status.textContent = message),
  );
  private readonly foldButtons = [
    button('Unfold all', () => this.setUnfolded(this.parents())),
    button('Fold all', () => this.setUnfolded([])),
  ];
  private readonly hubs = create('input', { type: 'checkbox' });
  private readonly hubsLabel = create(
    'label',
    { title: 'The links to the most used systems are otherwise written in the boxes.' },
    this.hubs,
    ' All arrows',
  );
  private readonly status = create('span', { class: 'muted map-status', role: 'status' });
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
      ...this.controls.elements,
      this.hubsLabel,
      ...this.foldButtons,
      button('−', () => view.zoom(0.8), { 'aria-label': 'Zoom out' }),
      button('+', () => view.zoom(1.25), { 'aria-label': 'Zoom in' }),
      button('Fit', () => view.fit()),
      button('Save as SVG', () => this.save()),
    );
    container.replaceChildren(toolbar, canvas, this.status);
    this.hubs.addEventListener('change', () => this.setUnfolded(this.unfolded));
    canvas.addEventListener('pointerleave', () => this.trace(undefined));
    canvas.addEventListener('click', (event) => this.activate(event));
    canvas.addEventListener('keydown', (event) => (event.key === 'Enter' || event.key === ' ') && this.activate(event));
    for (const type of ['pointerover', 'focusin'])
      canvas.addEventListener(type, (event) => this.trace(closestTo(event, '[data-name]')?.dataset.name));
  }

  /** Shows a new graph, and keeps what the reader has folded, filtered and zoomed. */
  show(graph: SystemGraph, state?: string): void {
    if (this.layout && state === undefined && JSON.stringify(graph) === JSON.stringify(this.graph)) return;
    this.graph = graph;
    this.controls.offer(graph);
    for (const each of this.foldButtons) each.hidden = this.parents().length === 0;
    if (state !== undefined) return this.restore(state);
    this.draw();
    this.view.restore();
  }

  private restore(state: string): void {
    const values = new URLSearchParams(state);
    this.controls.restore(values);
    this.hubs.checked = values.get('arrows') === 'all';
    const open = values.get('open');
    this.setUnfolded(open === '*' ? this.parents() : open?.split(' ').filter(Boolean));
    if (values.has('focus') && !this.controls.filter.focus)
      this.status.textContent = `Nothing is named "${values.get('focus')}", so this is the whole map.`;
  }

  focusOn(name: string): void {
    this.controls.focusOn(name);
    this.setUnfolded(undefined);
  }

  /** The names that have subsystems. */
  private parents(): string[] {
    return [...hierarchyOf(this.graph.systems.map(({ name }) => name))].flatMap(([name, below]) =>
      name !== '' && below.length > 0 ? name : [],
    );
  }

  /** `centre` is the name that the reader has just folded or unfolded. */
  private setUnfolded(names: Iterable<string> | undefined, centre?: string): void {
    const unfolded = (this.unfolded = names && new Set(names));
    this.draw();
    if (centre !== undefined) this.canvas.querySelector(`[data-fold="${CSS.escape(centre)}"]`)?.classList.add('centre');
    this.view.open();
    const state = new URLSearchParams(this.controls.state);
    if (unfolded) state.set('open', this.parents().every((name) => unfolded.has(name)) ? '*' : [...unfolded].join(' '));
    if (this.hubs.checked) state.set('arrows', 'all');
    this.host.onView?.(state.toString());
  }

  private activate(event: MouseEvent | KeyboardEvent): void {
    const focus = event.shiftKey ? closestTo(event, '[data-name]')?.dataset.name : undefined;
    const fold = closestTo(event, '[data-fold]')?.dataset.fold;
    if (focus === undefined && fold === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    if (focus !== undefined) return this.focusOn(focus);
    const unfolded = this.unfolded ?? initiallyUnfolded(this.graph, this.controls.filter);
    if (!unfolded.delete(fold!)) unfolded.add(fold!);
    this.setUnfolded(unfolded, fold);
    if (event instanceof KeyboardEvent)
      this.canvas.querySelector<SVGElement>(`[data-fold="${CSS.escape(fold!)}"]`)?.focus();
  }

  /** Highlights a system's arrows and neighbours. Also lists them, as some may be undrawn or out of view. */
  private trace(name: string | undefined): void {
    const arrows = this.shown?.arrows ?? [];
    const [uses, users] = [
      new Set(arrows.filter(({ user }) => user.name === name).map(({ provider }) => provider.name)),
      new Set(arrows.filter(({ provider }) => provider.name === name).map(({ user }) => user.name)),
    ];
    this.canvas.classList.toggle('tracing', name !== undefined);
    for (const arrow of this.canvas.querySelectorAll<SVGElement>('[data-user]'))
      arrow.classList.toggle('traced', arrow.dataset.user === name || arrow.dataset.provider === name);
    for (const box of this.canvas.querySelectorAll<SVGElement>('[data-name]')) {
      const own = box.dataset.name!;
      box.classList.toggle('traced', own === name || uses.has(own) || users.has(own));
    }
    const list = (names: Set<string>): string => [...names].join(', ') || 'nothing';
    this.status.textContent =
      name === undefined ? this.summary : `${name} uses ${list(uses)}. It is used by ${list(users)}.`;
  }

  private draw(): void {
    const { filter } = this.controls;
    const view = (this.shown = viewOf(this.graph, {
      ...filter,
      unfolded: this.unfolded ?? initiallyUnfolded(this.graph, filter),
    }));
    this.layout = layOut(view, this.graphviz, { withHubs: this.hubs.checked });
    this.canvas.innerHTML = drawMap(this.layout, {
      title: 'All systems',
      href: (name) => this.host.href(name),
      foldable: true,
    }).markup;
    const inWords = view.arrows.length - this.layout.routes.size;
    this.hubsLabel.hidden = !canDrawAll(view) || (inWords === 0 && !this.hubs.checked);
    this.summary = `${filtered(this.graph, filter).systems.length} of ${this.graph.systems.length} systems. Arrows point the way that data flows. Drag to pan.`;
    if (inWords > 0)
      this.summary += ` ${inWords} of ${view.arrows.length} links are written in the boxes; shift-click a box to draw its own.`;
    this.trace(undefined);
  }

  private save(): void {
    if (this.layout) this.host.save(drawMap(this.layout, { title: 'All systems', href: () => undefined }).markup);
  }
}
