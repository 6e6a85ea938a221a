import { el, field, section, select } from '../dom.js';

/** The choice of channel, slice and series. It is hidden for a clip that has one of each. */
export class LayerControls {
    #channel;
    #series;
    #slice = el('input', { type: 'range', min: '0' });
    #sliceText = el('output');
    #fields;

    /** @param {() => void} layerChanged @param {(series: number) => void} seriesChanged */
    constructor(layerChanged, seriesChanged) {
        this.#channel = select([], layerChanged);
        this.#series = select([], () => seriesChanged(this.#series.selectedIndex));
        this.#slice.oninput = () => {
            this.#sliceText.value = this.#slice.value;
            layerChanged();
        };
        this.#fields = [field('Series', this.#series), field('Channel', this.#channel), field('Slice', this.#slice, this.#sliceText)];
        this.element = Object.assign(section('Clip', ...this.#fields), { hidden: true });
    }

    /** Layers are numbered through the channels first. */
    get layer() {
        return this.#slice.valueAsNumber * this.#channel.length + this.#channel.selectedIndex;
    }

    /** @param {import('./types.js').Clip} clip @param {number} series */
    setClip(clip, series) {
        this.#series.replaceChildren(...Array.from({ length: clip.series }, (_, i) => el('option', { selected: i === series }, String(i))));
        this.#channel.replaceChildren(...clip.channels.map((name, i) => el('option', {}, name ? `${i}: ${name}` : String(i))));
        this.#slice.max = String(clip.slices - 1);
        this.#slice.value = this.#sliceText.value = '0';
        [clip.series, clip.channels.length, clip.slices].forEach((count, i) => this.#fields[i].hidden = count < 2);
        this.element.hidden = this.#fields.every(each => each.hidden);
    }
}
