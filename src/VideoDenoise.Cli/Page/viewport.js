import { clamp } from './dom.js';

/** @typedef {{ x: number, y: number }} Point */
/** @typedef {{ width: number, height: number }} Size */

/**
 * How a file asks to be shown: stretched across, flipped top to bottom, and then turned anticlockwise.
 * @typedef {{ degrees: number, flipped: boolean, pixelAspect: number | null }} Orientation
 */

const MOST_ZOOM = 96;

/** Which part of a picture is on the screen. The picture counts in its stored pixels, and the screen in CSS pixels. */
export class Viewport {
    /** @type {Size} */
    picture = { width: 1, height: 1 };
    /** @type {Size} */
    screen = { width: 1, height: 1 };
    /** @type {Orientation} */
    orientation = { degrees: 0, flipped: false, pixelAspect: null };

    /** @type {{ scale: number, centre: Point } | null} Null fits the whole picture. */
    #zoomed = null;

    get isFitted() {
        return !this.#zoomed;
    }

    get scale() {
        return this.#zoomed?.scale ?? this.#fittingScale;
    }

    /** From the picture to the screen. */
    get matrix() {
        const centre = this.#centre;
        return new DOMMatrix().translate(this.screen.width / 2, this.screen.height / 2).scale(this.scale)
            .multiply(this.#upright).translate(-centre.x, -centre.y);
    }

    get #centre() {
        return this.#zoomed?.centre ?? { x: this.picture.width / 2, y: this.picture.height / 2 };
    }

    get #upright() {
        const { degrees, flipped, pixelAspect } = this.orientation;
        return new DOMMatrix().rotate(-degrees).scale(pixelAspect ?? 1, flipped ? -1 : 1);
    }

    get #fittingScale() {
        const { a, b, c, d } = this.#upright;
        const { width, height } = this.picture;
        return Math.min(
            this.screen.width / (Math.abs(a) * width + Math.abs(c) * height),
            this.screen.height / (Math.abs(b) * width + Math.abs(d) * height));
    }

    /** @param {Point} point On the screen. @returns {Point} */
    toPicture(point) {
        return this.matrix.inverse().transformPoint(point);
    }

    /** The nearest place across the screen that cuts no pixel of the picture in two. @param {number} across */
    edgeNear(across) {
        const { x, y } = this.toPicture({ x: across, y: this.screen.height / 2 });
        return clamp(Math.round(this.matrix.transformPoint({ x: Math.round(x), y: Math.round(y) }).x), 0, this.screen.width);
    }

    fit() {
        this.#zoomed = null;
    }

    /** @param {number} scale @param {Point} [anchor] The point of the screen that stays where it is. */
    zoomTo(scale, anchor = { x: this.screen.width / 2, y: this.screen.height / 2 }) {
        const held = this.toPicture(anchor);
        const fitting = this.#fittingScale;
        this.#zoomed = { scale: clamp(scale, Math.min(fitting, 1 / devicePixelRatio), Math.max(fitting, MOST_ZOOM)), centre: this.#centre };
        this.hold(held, anchor);
    }

    /** Pans, so that a point of the picture lies at a point of the screen. @param {Point} held @param {Point} anchor */
    hold(held, anchor) {
        if (this.#zoomed) {
            const [now, { x, y }] = [this.toPicture(anchor), this.#centre];
            this.#zoomed.centre = {
                x: clamp(x + held.x - now.x, 0, this.picture.width),
                y: clamp(y + held.y - now.y, 0, this.picture.height),
            };
        }
    }
}
