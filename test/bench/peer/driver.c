/*
 * Times Linux's lib/bch.c on a dump whose pages hold contiguous data, with each step's parity in the OOB.
 * It gets the easiest job: it reads straight from the mapping, and only counts the errors that it finds.
 *
 * Usage: driver DUMP PAGE OOB STEP FIRST_PARITY M T POLY [verify]
 * Prints: milliseconds, corrected bits, uncorrectable codewords, and with `verify` how many of those are
 * corrections that lib/bch.c offered although they do not give a codeword.
 */
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include <linux/bch.h>

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

/* Adds the zero bits of whole words, then of bytes, until there are more than limit. */
static int add_zeros(int zeros, const uint8_t *bytes, size_t length, int limit)
{
	size_t at = 0;
	uint64_t word;

	for (; at + 8 <= length && zeros <= limit; at += 8) {
		memcpy(&word, bytes + at, 8);
		zeros += __builtin_popcountll(~word);
	}
	for (; at < length && zeros <= limit; at++)
		zeros += 8 - __builtin_popcount(bytes[at]);
	return zeros;
}

static bool gives_codeword(struct bch_control *bch, const uint8_t *data, size_t step, const uint8_t *parity,
			   unsigned int *places, int errors)
{
	uint8_t word[step + bch->ecc_bytes];

	memcpy(word, data, step);
	memcpy(word + step, parity, bch->ecc_bytes);
	for (int i = 0; i < errors; i++)
		word[places[i] / 8] ^= 1 << (places[i] % 8);
	return bch_decode(bch, word, step, word + step, NULL, NULL, places) == 0;
}

int main(int argc, char **argv)
{
	if (argc < 9)
		return 2;

	const size_t page = atoi(argv[2]), oob = atoi(argv[3]), step = atoi(argv[4]), first_parity = atoi(argv[5]);
	const int t = atoi(argv[7]);
	struct bch_control *bch = bch_init(atoi(argv[6]), t, atoi(argv[8]), false);
	const int file = open(argv[1], O_RDONLY);

	if (!bch || file < 0)
		return 2;

	const double start = now();
	const size_t size = lseek(file, 0, SEEK_END);
	const uint8_t *dump = mmap(NULL, size, PROT_READ, MAP_SHARED, file, 0);
	unsigned int places[t];
	long corrected = 0, failed = 0, false_corrections = 0;

	if (dump == MAP_FAILED)
		return 2;
	for (size_t at = 0; at < size; at += page + oob) {
		for (size_t i = 0; i < page / step; i++) {
			const uint8_t *data = dump + at + i * step;
			const uint8_t *parity = dump + at + first_parity + i * bch->ecc_bytes;

			if (add_zeros(add_zeros(0, data, step, t), parity, bch->ecc_bytes, t) <= t)
				continue;

			const int errors = bch_decode(bch, data, step, parity, NULL, NULL, places);
			const bool is_false = argc > 9 && errors > 0 && !gives_codeword(bch, data, step, parity, places, errors);

			false_corrections += is_false;
			if (errors < 0 || is_false)
				failed++;
			else
				corrected += errors;
		}
	}
	printf("%f %ld %ld %ld\n", now() - start, corrected, failed, false_corrections);
	return 0;
}
