import { compareNames, formatReference, hierarchyOf, parseReference } from '../../model/names';
import { DIRECTIONS, type MapFilter } from '../map/filter';
import type { SystemGraph } from '../map/graph';
import { fold } from '../words';
import { create } from './dom';

function select(...options: [value: string, label: string][]): HTMLSelectElement {
  return create('select', {}, ...options.map(([value, label]) => create('option', { value }, label)));
}

/** The part of the map's toolbar that chooses what is shown. */
export class MapControls {
  private known = new Set<string>();
  private focus: string | undefined = undefined;
  private readonly classes = select();
  private readonly names = create('datalist', { id: 'map-names' });
  private readonly focusInput = create('input', {
    type: 'search',
    list: 'map-names',
    placeholder: 'system or API',
    autocomplete: 'off',
  });
  private readonly depth = select(['1', '1'], ['2', '2'], ['3', '3'], ['all', 'all']);
  private readonly direction = select(['both', 'both'], ['users', 'users'], ['providers', 'providers']);
  private readonly ofFocus = [
    create('label', {}, 'Depth ', this.depth),
    create('label', {}, 'Direction ', this.direction),
  ];
  readonly elements = [
    create('label', {}, 'Class ', this.classes),
    create(
      'label',
      { title: 'Shows a system or an API with its neighbours. Shift-click a system for the same.' },
      'Focus ',
      this.focusInput,
      this.names,
    ),
    ...this.ofFocus,
  ];

  constructor(
    onChange: () => void,
    private readonly onUnknown: (message: string) => void,
  ) {
    for (const control of [this.classes, this.depth, this.direction]) control.addEventListener('change', onChange);
    this.focusInput.addEventListener('input', () => {
      const typed = this.focusInput.value.trim().normalize();
      if (typed !== '' && !this.known.has(typed)) return;
      this.setFocus(typed);
      onChange();
    });
    this.focusInput.addEventListener('keydown', (event) => {
      const typed = this.focusInput.value.trim();
      if (event.key !== 'Enter' || typed === (this.focus ?? '')) return;
      const meant = this.meantBy(typed);
      if (meant.length !== 1)
        return this.onUnknown(
          meant.length === 0 ? `Nothing is named "${typed}".` : `"${typed}" may be ${meant.slice(0, 12).join(', ')}.`,
        );
      this.focusOn(meant[0]);
      onChange();
    });
    this.setFocus('');
  }

  /** The names that equal the typed text; failing that, end in it after a dot; failing that, contain it. */
  private meantBy(typed: string): string[] {
    const wanted = fold(typed);
    const fits = [
      (name: string) => name === wanted,
      (name: string) => name.endsWith(`.${wanted}`),
      (name: string) => name.includes(wanted) && (wanted.includes('/') || !name.includes('/')),
    ];
    return fits.map((fit) => [...this.known].filter((name) => fit(fold(name)))).find((names) => names.length > 0) ?? [];
  }

  get filter(): MapFilter {
    const depth = this.depth.value === 'all' ? Infinity : Number(this.depth.value);
    return {
      className: this.classes.value || undefined,
      focus: this.focus,
      depth,
      direction: DIRECTIONS.find((each) => each === this.direction.value),
    };
  }

  /** The settings that differ from their defaults, for the URL. */
  get state(): [string, string][] {
    const pairs: [string, string][] = [
      ['class', this.classes.value],
      ['focus', this.focus ?? ''],
    ];
    if (this.focus) pairs.push(['depth', this.depth.value], ['direction', this.direction.value]);
    return pairs.filter(([key, value]) => value !== ({ depth: '1', direction: 'both' }[key] ?? ''));
  }

  restore(state: URLSearchParams): void {
    for (const [key, control] of [
      ['class', this.classes],
      ['depth', this.depth],
      ['direction', this.direction],
    ] as const) {
      control.value = state.get(key) ?? '';
      control.selectedIndex = Math.max(0, control.selectedIndex);
    }
    this.focusOn(state.get('focus') ?? '');
  }

  /** Checks only that the system is known, as an API that nothing uses is not in the graph. */
  focusOn(name: string): void {
    this.setFocus((this.focusInput.value = this.known.has(parseReference(name).system) ? name : ''));
  }

  offer({ systems, dependencies }: SystemGraph): void {
    const chosen = this.classes.value;
    const classes = [...new Set(systems.flatMap((system) => system.classes))].sort(compareNames);
    this.classes.replaceChildren(
      create('option', { value: '' }, 'all'),
      ...classes.map((name) => create('option', { value: name, selected: name === chosen && '' }, name)),
    );
    const apis = dependencies.map(({ provider, api }) => formatReference({ system: provider, api }));
    this.known = new Set([...hierarchyOf(systems.map(({ name }) => name)).keys(), ...apis].filter(Boolean));
    this.names.replaceChildren(...[...this.known].sort(compareNames).map((value) => create('option', { value })));
  }

  private setFocus(name: string): void {
    this.focus = name || undefined;
    for (const label of this.ofFocus) label.hidden = name === '';
  }
}
