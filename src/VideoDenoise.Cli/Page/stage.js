import { button, clamp, div, el, prepare, setPressed, setText } from './dom.js';
import { Levels } from './levels.js';
import { Painter } from './painter.js';
import { Removed } from './removed.js';
import { Viewport } from './viewport.js';
import { rounded, sampleText } from './words.js';

/** @typedef {import('./picture.js').Picture} Picture */
/** @typedef {import('./viewport.js').Point} Point */
/** @typedef {'Raw' | 'Cleaned' | 'Split' | 'Removed'} View */
/** @typedef {{ x: number, y: number, width: number, height: number }} Box */

/**
 * A frame with its own label, so that the two can only change together.
 * @typedef {object} Shown
 * @property {Picture | null} raw
 * @property {Picture | null} cleaned
 * @property {string} label How `cleaned` was made, or without one, why it is missing.
 */

/** @typedef {{ zero: number, gain: number, unit: string | null }} ValueScale */

/**
 * @typedef {object} Layer
 * @property {import('./picture.js').Samples[]} planes
 * @property {Box} region The part of the picture that they hold.
 * @property {import('./painter.js').Tone} tone
 * @property {string} caption
 * @property {(x: number, y: number) => number[]} valuesAt
 */

/** @type {View[]} */
const VIEWS = ['Raw', 'Cleaned', 'Split', 'Removed'];

// From this many screen pixels for one of the picture, each has its value written in it.
const NUMBERED_ZOOM = 44;

const SPLIT_MARGIN = 8;
const BACKGROUND = '#0b0c0e';

/**
 * The picture, in any of its views, with zoom, levels, a box and the pixel under the pointer. A panel gives it frames.
 * It sends the events `view` and `box`.
 */
export class Stage extends EventTarget {
    /** @type {View} */
    view = 'Split';
    /** @type {Box | null} */
    box = null;
    levels = new Levels(() => this.#drawSoon());

    #viewport = new Viewport();
    #painters = [new Painter(), new Painter()];
    /** @type {Shown | null} */
    #shown = null;
    #removed = new Removed();
    /** @type {ValueScale | null} */
    #valueScale = null;
    #split = 0.5;
    /** @type {Point | null} */
    #pointer = null;
    /** @type {((point: Point) => void) | null} */
    #drag = null;
    #drawsBox = false;
    #isDue = false;

    #canvas = el('canvas', { ariaLabel: 'The picture' });
    #captions = [div('caption'), div('caption right')];
    #readout = div('readout');
    #divider = el('div', { className: 'divider', title: 'Drag to compare', hidden: true });
    #cover = el('div', { className: 'cover', hidden: true });
    #viewButtons = VIEWS.map((view, i) => button(view, `${view} (${i + 1})`, () => this.setView(view)));
    #fitButton = button('Fit', 'Fit the picture (F)', () => this.#zoom(null));
    #zoomText = el('output', { className: 'zoom', ariaLabel: 'Zoom' });
    #boxButton = button('Box', 'Draw a box (B, or drag with Shift)', () => this.armBox());

    element = div('stage', this.#canvas, this.#divider, ...this.#captions, this.#readout, this.#cover);
    toolbar = div('toolbar',
        div('segments', ...this.#viewButtons),
        div('segments', this.#fitButton, button('1:1', 'One pixel for a pixel (0)', () => this.#zoom(1 / devicePixelRatio))),
        this.#zoomText,
        this.#boxButton);

    /** @type {import('./app.js').Key[]} */
    keys = [
        { keys: ['1', '2', '3', '4'], help: 'Raw, cleaned, split, removed', run: key => this.setView(VIEWS[Number(key) - 1]) },
        { keys: ['+', '-', '='], label: '+ − or wheel', help: 'Zoom in, out', run: key => this.#zoom(this.#viewport.scale * (key === '-' ? 0.5 : 2)) },
        { keys: ['f', '0'], help: 'Fit, one pixel for a pixel', run: key => this.#zoom(key === 'f' ? null : 1 / devicePixelRatio) },
        { keys: ['a'], help: 'Fit the levels to this frame', run: () => this.levels.fit() },
        { keys: ['b'], label: 'B or Shift-drag', help: 'Draw a box', run: () => this.armBox() },
        { keys: ['Escape'], label: 'Esc', help: 'Remove the box', run: () => this.setBox(null) },
    ];

    constructor() {
        super();
        new ResizeObserver(() => this.#draw()).observe(this.#canvas);
        this.element.onpointerdown = event => this.#press(event);
        this.element.onpointermove = event => {
            this.#pointer = this.#pointOf(event);
            this.#drag?.(this.#pointer);
            this.#drag ? this.#drawSoon() : this.#writeReadout();
        };
        this.element.onlostpointercapture = () => this.#release();
        this.element.onpointerleave = () => {
            this.#pointer = null;
            this.#writeReadout();
        };
        this.element.addEventListener('wheel', event => {
            if (this.#cover.hidden) {
                event.preventDefault();
                const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 40);
                this.#viewport.zoomTo(this.#viewport.scale * 2 ** (-pixels / 240), this.#pointOf(event));
                this.#drawSoon();
            }
        }, { passive: false });
        this.#draw();
    }

    /** Which pictures the view draws. */
    get needs() {
        return { raw: this.view !== 'Cleaned', cleaned: this.view !== 'Raw' };
    }

    /** The part of each picture that the split shows, with a margin. Null where all of it should be given. */
    get regions() {
        const { width } = this.#viewport.screen;
        const edge = this.#split * width;
        return this.view !== 'Split' || !this.#shown || this.#drag ? null : {
            raw: this.#between(0, edge + SPLIT_MARGIN, this.#whole),
            cleaned: this.#between(edge - SPLIT_MARGIN, width, this.#whole),
        };
    }

    get #whole() {
        const { width, height } = this.#viewport.picture;
        return { x: 0, y: 0, width, height };
    }

    /**
     * Starts afresh for other footage: no picture, no box, and new levels.
     * @param {Partial<import('./viewport.js').Orientation> & { valueScale?: ValueScale | null }} [footage]
     */
    reset({ degrees = 0, flipped = false, pixelAspect = null, valueScale = null } = {}) {
        this.#viewport.orientation = { degrees, flipped, pixelAspect };
        this.#viewport.fit();
        this.#valueScale = valueScale;
        this.#removed = new Removed();
        this.levels.reset();
        this.show(null);
        this.setBox(null);
    }

    /** Draws at once, and takes any cover away. @param {Shown | null} shown */
    show(shown) {
        const picture = shown?.raw ?? shown?.cleaned;
        this.#shown = picture ? shown : null;
        if (picture) {
            this.#viewport.picture = picture.format;
            this.levels.measure(picture, picture.isPartial ? shown?.cleaned?.planes : []);
        }
        this.#cover.hidden = true;
        this.#draw();
    }

    /** Shows something in place of a picture, such as a message. @param {...import('./dom.js').Child} content */
    cover(...content) {
        this.show(null);
        this.#cover.replaceChildren(...content);
        this.#cover.hidden = false;
    }

    /** @param {View} view */
    setView(view) {
        this.view = view;
        this.#draw();
        this.dispatchEvent(new Event('view'));
    }

    /** Has the next drag draw a box. */
    armBox() {
        this.#drawsBox = !this.#drawsBox;
        this.#draw();
    }

    /** @param {Box | null} box */
    setBox(box) {
        [this.box, this.#drawsBox] = [box, false];
        this.#draw();
        this.dispatchEvent(new Event('box'));
    }

    /** @param {number | null} scale Null fits. */
    #zoom(scale) {
        scale === null ? this.#viewport.fit() : this.#viewport.zoomTo(scale, this.#pointer ?? undefined);
        this.#draw();
    }

    /** The pixels that are seen between two places across the screen. @param {number} left @param {number} right @param {Box} within */
    #between(left, right, within) {
        const viewport = this.#viewport;
        return boxBetween(viewport.toPicture({ x: left, y: 0 }), viewport.toPicture({ x: right, y: viewport.screen.height }), within);
    }

    /** @param {MouseEvent} event */
    #pointOf(event) {
        const { left, top } = this.#canvas.getBoundingClientRect();
        return { x: event.clientX - left, y: event.clientY - top };
    }

    /** @param {PointerEvent} event */
    #press(event) {
        if (!this.#shown || event.button > 1) {
            return;
        }
        const viewport = this.#viewport;
        const start = viewport.toPicture(this.#pointOf(event));
        this.element.setPointerCapture(event.pointerId);
        this.#drawsBox ||= event.shiftKey;
        if (this.#drawsBox) {
            this.box = null;
            this.#drag = point => this.box = boxBetween(start, viewport.toPicture(point), this.#whole);
        } else if (event.target === this.#divider) {
            this.#drag = point => this.#split = clamp(point.x / viewport.screen.width, 0.01, 0.99);
        } else {
            this.#drag = point => viewport.hold(start, point);
        }
    }

    #release() {
        this.#drag = null;
        if (this.#drawsBox) {
            this.setBox(this.box);
        }
    }

    #drawSoon() {
        if (!this.#isDue) {
            this.#isDue = true;
            requestAnimationFrame(() => this.#isDue && this.#draw());
        }
    }

    #draw() {
        this.#isDue = false;
        const { context, width, height } = prepare(this.#canvas, BACKGROUND);
        this.#viewport.screen = { width: Math.max(width, 1), height: Math.max(height, 1) };
        const layers = this.#shown ? this.#layers(this.#shown) : [];
        const edges = layers.length === 2 ? [0, this.#viewport.edgeNear(this.#split * width), width] : [0, width];
        layers.forEach((layer, i) => this.#drawLayer(context, layer, this.#painters[i], edges[i], edges[i + 1]));
        if (this.box && this.#shown) {
            this.#drawBox(context, this.box);
        }

        this.#captions.forEach((caption, i) => setText(caption, layers[i]?.caption ?? ''));
        this.#divider.hidden = layers.length < 2;
        this.#divider.style.left = `${edges[1]}px`;
        this.#viewButtons.forEach((each, i) => setPressed(each, VIEWS[i] === this.view));
        setPressed(this.#fitButton, this.#viewport.isFitted);
        setPressed(this.#boxButton, this.#drawsBox);
        setText(this.#zoomText, this.#shown ? `${Math.round(100 * this.#viewport.scale * devicePixelRatio)}%` : '');
        this.#canvas.style.cursor = this.#drawsBox ? 'crosshair' : this.#viewport.isFitted ? 'default' : 'grab';
        this.#writeReadout();
    }

    /**
     * What the view draws, from left to right. Where there is no cleaned picture, the raw one stands in, named as raw.
     * @param {Shown} shown @returns {Layer[]}
     */
    #layers({ raw, cleaned, label }) {
        /** @param {Picture} picture @param {string} caption @returns {Layer} */
        const layer = (picture, caption) => ({
            planes: picture.planes,
            region: picture.format.region,
            tone: this.levels.tone,
            caption,
            valuesAt: (x, y) => picture.valuesAt(x, y).map(({ value }) => value),
        });
        if (!cleaned || (this.view === 'Removed' && (raw?.isPartial || cleaned.isPartial))) {
            const captions = { Raw: ['Raw'], Cleaned: [`Raw · ${label}`], Split: ['Raw', `Raw · ${label}`], Removed: [`Raw · ${label}`] };
            return raw ? captions[this.view].map(caption => layer(raw, caption)) : [];
        }
        if (!raw || this.view === 'Cleaned') {
            return [layer(cleaned, `Cleaned · ${label}`)];
        }
        return this.view === 'Raw' ? [layer(raw, 'Raw')]
            : this.view === 'Split' ? [layer(raw, 'Raw'), layer(cleaned, `Cleaned · ${label}`)]
            : [this.#removedLayer(raw, cleaned, label)];
    }

    /** @param {Picture} raw @param {Picture} cleaned @param {string} label @returns {Layer} */
    #removedLayer(raw, cleaned, label) {
        this.#removed.update(raw, cleaned, label);
        const { planes, tone, reach } = this.#removed;
        return {
            planes,
            region: raw.format.region,
            tone,
            caption: `Removed · ${label} · black −${reach}, white +${reach}`,
            valuesAt: (x, y) => removedAt(raw, cleaned, x, y).map(({ value }) => value),
        };
    }

    /**
     * Paints only what is seen between two places across the screen.
     * @param {CanvasRenderingContext2D} context @param {Layer} layer @param {Painter} painter @param {number} left @param {number} right
     */
    #drawLayer(context, { planes, region, tone, valuesAt }, painter, left, right) {
        const { matrix, scale, screen } = this.#viewport;
        const visible = this.#between(left - 1, right + 1, region);
        if (!visible) {
            return;
        }

        context.save();
        context.beginPath();
        context.rect(left, 0, right - left, screen.height);
        context.clip();
        context.save();
        context.transform(matrix.a, matrix.b, matrix.c, matrix.d, matrix.e, matrix.f);

        // Enlarged pixels stay squares. Shrunken ones are averaged, or small subjects would come and go.
        context.imageSmoothingEnabled = scale * devicePixelRatio < 0.999;
        context.imageSmoothingQuality = scale * devicePixelRatio < 0.5 ? 'medium' : 'low';
        context.drawImage(painter.paint(planes, region.width, { ...visible, x: visible.x - region.x, y: visible.y - region.y }, tone), visible.x, visible.y);
        context.restore();
        if (scale >= NUMBERED_ZOOM) {
            this.#drawValues(context, valuesAt, visible);
        }
        context.restore();
    }

    /** @param {CanvasRenderingContext2D} context @param {Layer['valuesAt']} valuesAt @param {Box} visible */
    #drawValues(context, valuesAt, visible) {
        const { matrix } = this.#viewport;
        Object.assign(context, { font: '11px system-ui', textAlign: 'center', textBaseline: 'middle', lineJoin: 'round' });
        Object.assign(context, { fillStyle: '#fff', strokeStyle: '#000a', lineWidth: 3 });
        for (let y = visible.y; y < visible.y + visible.height; y++) {
            for (let x = visible.x; x < visible.x + visible.width; x++) {
                const centre = matrix.transformPoint({ x: x + 0.5, y: y + 0.5 });
                valuesAt(x, y).forEach((value, line, all) => {
                    const [text, top] = [rounded(value, 4), centre.y + 12 * (line - (all.length - 1) / 2)];
                    context.strokeText(text, centre.x, top);
                    context.fillText(text, centre.x, top);
                });
            }
        }
    }

    /** @param {CanvasRenderingContext2D} context @param {Box} box */
    #drawBox(context, { x, y, width, height }) {
        const [outline, onScreen] = [new Path2D(), new Path2D()];
        outline.rect(x, y, width, height);
        onScreen.addPath(outline, this.#viewport.matrix);
        Object.assign(context, { strokeStyle: '#000a', lineWidth: 4 }).stroke(onScreen);
        Object.assign(context, { strokeStyle: '#ffc857', lineWidth: 1.5 }).stroke(onScreen);
    }

    #writeReadout() {
        const point = this.#pointer && this.#viewport.toPicture(this.#pointer);
        const { width, height } = this.#viewport.picture;
        if (!this.#shown || !point || !(point.x >= 0 && point.y >= 0 && point.x < width && point.y < height)) {
            this.#readout.replaceChildren();
            return;
        }

        const [x, y] = [Math.floor(point.x), Math.floor(point.y)];
        const [raw, cleaned] = [this.#shown.raw, this.#shown.cleaned].map(picture => picture?.valuesAt(x, y).length ? picture : null);
        const scale = this.#valueScale;
        /** @param {number} value */
        const meaning = value => scale ? ` (${`${rounded(scale.zero + scale.gain * value)} ${scale.unit ?? ''}`.trim()})` : '';
        /** @param {{ name: string, value: number }[]} values @param {(value: number) => string} [after] */
        const text = (values, after) => values.map(({ name, value }) => `${name} ${sampleText(value)}${after?.(value) ?? ''}`.trim()).join(' ');
        const parts = [
            `x ${x}, y ${y}`,
            raw && `raw ${text(raw.valuesAt(x, y), meaning)}`,
            cleaned && `cleaned ${text(cleaned.valuesAt(x, y), meaning)}`,
            raw && cleaned && `removed ${text(removedAt(raw, cleaned, x, y))}`,
        ];
        this.#readout.replaceChildren(...parts.flatMap(part => part ? [el('span', {}, part)] : []));
    }
}

/** @param {Picture} raw @param {Picture} cleaned @param {number} x @param {number} y */
function removedAt(raw, cleaned, x, y) {
    const after = cleaned.valuesAt(x, y);
    return raw.valuesAt(x, y).map(({ name, value }, plane) => ({ name, value: value - after[plane].value }));
}

/** The whole pixels that two corners touch, or null if none. @param {Point} one @param {Point} other @param {Box} within */
function boxBetween(one, other, within) {
    /** @param {number} a @param {number} b @param {number} start @param {number} length */
    const span = (a, b, start, length) => [Math.floor(Math.min(a, b)), Math.ceil(Math.max(a, b))].map(end => clamp(end, start, start + length));
    const [[x, right], [y, bottom]] = [span(one.x, other.x, within.x, within.width), span(one.y, other.y, within.y, within.height)];
    return right > x && bottom > y ? { x, y, width: right - x, height: bottom - y } : null;
}
