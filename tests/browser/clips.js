// Small clips with known samples, written with none of the product's code.

export const WIDTH = 96;
export const HEIGHT = 64;

/** A dark 12-bit ramp that brightens by 40 at frame 30, under noise that is fixed by the place. */
export function sample(frame, x, y) {
    let hash = Math.imul(frame * 7919 + y * WIDTH + x + 1, 0x9e3779b1);
    hash = Math.imul(hash ^ hash >>> 15, 0x85ebca6b);
    hash ^= hash >>> 13;
    return 60 + x + (frame >= 30 ? 40 : 0) + (hash & 15) + (hash >>> 8 & 15);
}

/** A Phantom file of 12-bit grey at 50,000 fps. */
export function cine(frames, triggerFrame, value = sample) {
    const [bitmap, setup, setupBytes, pixelBytes] = [44, 84, 1000, 2 * WIDTH * HEIGHT];
    const table = setup + setupBytes;
    const header = Buffer.alloc(table + 8 * frames);
    header.write('CI');
    header.write('ST', setup + 140);
    header.writeUInt16LE(setupBytes, setup + 142);
    const fields = {
        6: 1, 16: -triggerFrame, 20: frames, 24: bitmap, 28: setup, 32: table,
        [bitmap + 4]: WIDTH, [bitmap + 8]: HEIGHT, [bitmap + 14]: 16, [setup + 768]: 50_000, [setup + 896]: 12,
    };
    Object.entries(fields).forEach(([offset, number]) => header.writeInt32LE(number, Number(offset)));
    const images = Array.from({ length: frames }, (_, frame) => {
        header.writeBigInt64LE(BigInt(header.length + frame * (8 + pixelBytes)), table + 8 * frame);
        const bottomUp = Uint16Array.from({ length: WIDTH * HEIGHT }, (__, i) => value(frame, i % WIDTH, HEIGHT - 1 - Math.floor(i / WIDTH)));
        return Buffer.concat([Buffer.from(Uint32Array.of(8, pixelBytes).buffer), Buffer.from(bottomUp.buffer)]);
    });
    return Buffer.concat([header, ...images]);
}

/** A NumPy file of floats, with `value(image, x, y)` for the images under the leading axes. It ends after so many `images`. */
export function npy(leading, value, images = leading.reduce((a, b) => a * b)) {
    const text = `{'descr': '<f4', 'fortran_order': False, 'shape': (${[...leading, HEIGHT, WIDTH].join(', ')}), }`;
    const floats = Float32Array.from({ length: images * HEIGHT * WIDTH },
        (_, i) => value(Math.floor(i / WIDTH / HEIGHT), i % WIDTH, Math.floor(i / WIDTH) % HEIGHT));
    return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${text.padEnd(117)}\n`, 'latin1'), Buffer.from(floats.buffer)]);
}

/** A Y4M file of one 4:2:0 colour. */
export function y4m(frames, [luma, u, v]) {
    const pixels = WIDTH * HEIGHT;
    const frame = Buffer.concat([Buffer.from('FRAME\n'), Buffer.alloc(pixels, luma), Buffer.alloc(pixels / 4, u), Buffer.alloc(pixels / 4, v)]);
    return Buffer.concat([Buffer.from(`YUV4MPEG2 W${WIDTH} H${HEIGHT} F25:1 Ip A1:1 C420jpeg\n`), ...Array(frames).fill(frame)]);
}
