/** @typedef {import('./picture.js').Samples} Samples */

const BINS = 1 << 16;

// Of a larger picture, an even scatter of about so many samples is counted.
const MOST_SAMPLES = 1 << 16;

/** Whole samples that span 16 bits or fewer have a bin for each value. Samples that are not finite are left out. */
export class Histogram {
    /** @param {Samples[]} planes @param {boolean} isWhole */
    constructor(planes, isWhole) {
        // An odd step meets every column and every colour of a mosaic.
        const step = Math.floor(planes.reduce((sum, samples) => sum + samples.length, 0) / MOST_SAMPLES) | 1;
        let [least, greatest] = [Infinity, -Infinity];
        for (const samples of planes) {
            for (let i = 0; i < samples.length; i += step) {
                const value = samples[i];
                least = value < least && value > -Infinity ? value : least;
                greatest = value > greatest && value < Infinity ? value : greatest;
            }
        }
        [least, greatest] = least <= greatest ? [least, greatest] : [0, 0];

        const width = isWhole ? Math.ceil((greatest - least + 1) / BINS) : (greatest - least) / (BINS - 1) || 1;
        const counts = new Uint32Array(Math.floor((greatest - least) / width) + 1);
        let total = 0;
        for (const samples of planes) {
            for (let i = 0; i < samples.length; i += step) {
                const bin = (samples[i] - least) / width;
                if (bin >= 0 && bin < counts.length) {
                    counts[bin | 0]++;
                    total++;
                }
            }
        }
        this.least = least;
        this.greatest = greatest;
        this.width = width;
        this.counts = counts;
        this.total = total;
    }

    /** The sample that so large a share lies at or below. @param {number} share */
    percentile(share) {
        let [bin, below] = [0, this.counts[0]];
        while (bin < this.counts.length - 1 && below < share * this.total) {
            below += this.counts[++bin];
        }
        return this.least + bin * this.width;
    }

    /** The mean count of the bins in each of so many columns. @param {number} from @param {number} to @param {number} count */
    columns(from, to, count) {
        /** @param {number} column */
        const binAt = column => Math.round((from + (to - from) * column / count - this.least) / this.width);
        return Array.from({ length: count }, (_, column) => {
            const first = binAt(column);
            const end = Math.max(binAt(column + 1), first + 1);
            const bins = this.counts.subarray(Math.max(first, 0), Math.max(end, 0));
            return bins.reduce((sum, each) => sum + each, 0) / (end - first);
        });
    }
}
