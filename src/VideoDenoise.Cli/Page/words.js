/** @param {number} count @param {string} noun */
export function counted(count, noun) {
    return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** At most so many significant digits, but every digit before the point. @param {number} value */
export function rounded(value, digits = 6) {
    return String(Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** A sample in the fewest digits that tell it from every other. @param {number} value */
export function sampleText(value) {
    for (let digits = 1; digits <= 9 && !Number.isInteger(value); digits++) {
        const short = Number(value.toPrecision(digits));
        if (Math.fround(short) === value) {
            return String(short);
        }
    }
    return Number.isInteger(value) ? String(value) : rounded(value);
}

/** @param {number} bytes */
export function sizeText(bytes) {
    const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), 4);
    return `${rounded(bytes / 1000 ** power, 3)} ${['bytes', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

/** @param {number} seconds */
export function durationText(seconds) {
    const [size, name] = unitFor(seconds);
    return `${rounded(seconds / size, 4)} ${name}`;
}

/**
 * Writes times in one unit and with one number of decimals, so that they hold still as a clip plays.
 * @param {number} farthest The clip's greatest distance from zero, in seconds.
 * @param {number} step The time between frames.
 * @param {boolean} isSigned Whether zero is a trigger.
 * @returns {(seconds: number) => string}
 */
export function clock(farthest, step, isSigned) {
    const [size, name] = unitFor(Math.max(farthest, step));
    const decimals = Math.min(Math.max(Math.ceil(-Math.log10(step / size) - 1e-6) + 1, 0), 12);
    return seconds => {
        const digits = Math.abs(seconds / size).toFixed(decimals);
        const sign = Number(digits) === 0 ? '' : seconds < 0 ? '−' : isSigned ? '+' : '';
        return `${sign}${digits} ${name}`;
    };
}

/** @param {number} seconds @returns {[number, string]} */
function unitFor(seconds) {
    return seconds >= 1 ? [1, 's'] : seconds >= 1e-3 ? [1e-3, 'ms'] : seconds >= 1e-6 ? [1e-6, 'µs'] : [1e-9, 'ns'];
}
