// Reads what PackedPicture.cs writes.

/** @typedef {Uint8Array | Uint16Array | Uint32Array | Int8Array | Int16Array | Int32Array | Float32Array} Samples */
/** @typedef {{ new (buffer: ArrayBuffer, offset: number, length: number): Samples }} SamplesType */

/**
 * @typedef {object} Format
 * @property {number} width
 * @property {number} height
 * @property {import('./painter.js').Region} region The part that the planes hold.
 * @property {number} bits
 * @property {'unsigned' | 'signed' | 'float'} sample
 * @property {string} planes A letter for each stored plane. Grey and a mosaic have a space.
 * @property {number} shiftX Log2 of the chroma subsampling.
 * @property {number} shiftY
 * @property {string | null} mosaic The colours of the first 2x2 pixels.
 * @property {boolean} hasRgb Whether three planes to draw follow the stored ones.
 */

/** @template T @typedef {{ about: T, raw: Picture | null, cleaned: Picture | null }} Pictures */

/** @type {Record<Format['sample'], SamplesType[]>} */
const TYPES = {
    unsigned: [Uint8Array, Uint16Array, Uint32Array],
    signed: [Int8Array, Int16Array, Int32Array],
    float: [Float32Array, Float32Array, Float32Array],
};

/** @template T @param {ArrayBuffer} buffer @returns {Pictures<T>} */
export function unpack(buffer) {
    const length = new DataView(buffer).getInt32(0, true);
    /** @type {{ about: T, raw: Format | null, cleaned: Format | null }} */
    const header = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)));
    let end = 4 + length;
    /** @param {Format} format */
    const read = format => new Picture(format, count => {
        const Type = TYPES[format.sample][format.bits > 16 ? 2 : format.bits > 8 ? 1 : 0];
        const samples = new Type(buffer, Math.ceil(end / 4) * 4, count);
        end = samples.byteOffset + samples.byteLength;
        return samples;
    });
    return { about: header.about, raw: header.raw && read(header.raw), cleaned: header.cleaned && read(header.cleaned) };
}

/** One frame at its full depth. */
export class Picture {
    #stored;

    /** @param {Format} format @param {(count: number) => Samples} next Gives the next plane. */
    constructor(format, next) {
        const { region: { width, height }, bits, sample } = format;
        this.format = format;
        this.#stored = [...format.planes].map(name => {
            const [shiftX, shiftY] = 'UV'.includes(name) ? [format.shiftX, format.shiftY] : [0, 0];
            const stride = -(-width >> shiftX);
            return { name, shiftX, shiftY, stride, samples: next(stride * -(-height >> shiftY)) };
        });

        /** What is drawn: one grey plane, or R, G and B. */
        this.planes = format.hasRgb
            ? [0, 1, 2].map(() => next(width * height))
            : this.#stored.slice(0, format.planes.startsWith('RGB') ? 3 : 1).map(plane => plane.samples);
        this.isPartial = width < format.width || height < format.height;
        this.isWhole = sample !== 'float';
        this.least = sample === 'float' ? -Infinity : sample === 'signed' ? -(2 ** (bits - 1)) : 0;
        this.greatest = sample === 'float' ? Infinity : this.least + 2 ** bits - 1;
    }

    /** A pixel's samples as they are stored, or none outside the region. @param {number} x @param {number} y */
    valuesAt(x, y) {
        const { region } = this.format;
        const [column, row] = [x - region.x, y - region.y];
        return column < 0 || row < 0 || column >= region.width || row >= region.height ? [] : this.#stored.map(({ name, shiftX, shiftY, stride, samples }) => ({
            name: name === ' ' ? this.format.mosaic?.[y % 2 * 2 + x % 2] ?? '' : name,
            value: samples[(row >> shiftY) * stride + (column >> shiftX)],
        }));
    }
}
