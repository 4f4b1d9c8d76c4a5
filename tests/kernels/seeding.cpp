// The kernels that make seeds and screen their hits, beside their portable twins.
#include "killick/anchors/mems/flanks.h"
#include "killick/anchors/mems/screen.h"
#include "killick/anchors/segments/protein_windows.h"
#include "killick/anchors/xmismatch/near.h"
#include "killick/index/index.h"
#include "killick/index/packed_keys.h"
#include "killick/repeats/tandem_scan.h"
#include "trials.h"

static uint64_t with_bits_flipped(uint64_t word, int most, int width = 64) {
    for (int flips = between(0, most); flips > 0; flips--) word ^= 1ull << between(0, width - 1);
    return word;
}

static Result screen_trial(int bits) {
    const int count = between(1, 200), stride = count + 7, limit = between(5, 30);
    const auto tag = [] { return uint64_t(between(0, 3)) << BEFORE_BIT | between(0, 7) << FOLLOWING_BIT | between(0, 3); };
    std::vector<uint64_t> a(FLANK_WORDS), b(FLANK_WORDS * stride);
    for (int word = 0; word < FLANK_WORDS; word++) {
        a[word] = word == TAG ? tag() : random_bits();
        for (int j = 0; j < stride; j++) b[word * stride + j] = word == TAG ? tag() : with_bits_flipped(a[word], 40);
    }
    std::vector<uint32_t> passed(count + 1);
    const int first = between(0, count - 1), longer_limit = limit + between(0, 4);
    passed.resize(screen(bits, a.data(), b.data(), stride, first, count, limit, longer_limit, passed.data()));
    return Result(passed.begin(), passed.end());
}

static Result flanks_trial(int bits) {
    std::vector<uint32_t> packed(3 * 20);
    for (uint32_t& word : packed) word = random_bits();
    const int flank = between(4, 64), count = between(1, 20), stride = count + 7;
    const Flanks flanks = {packed.data(), between(1, 36), ~0ull << (64 - flank), ~0ull >> (64 - flank), 31};
    const auto starts = random_values<uint32_t>(count, 64, 400);
    std::vector<uint64_t> words(FLANK_WORDS * stride);
    read_flanks(bits, flanks, starts.data(), count, words.data(), stride);
    Result result;
    for (int word = 0; word < FLANK_WORDS; word++)
        result.insert(result.end(), &words[word * stride], &words[word * stride + count]);
    return result;
}

static Result protein_windows_trial(int bits) {
    const auto window = random_values(WINDOW, 0, 15);
    auto scores = random_values<int8_t>(16 * 16, -4, 1);
    for (int letter = 0; letter < 16; letter++) scores[17 * letter] = between(4, 9);
    const int count = between(1, MOST_BLOCKS);
    Transposed blocks[MOST_BLOCKS];
    Result result;
    for (int block = 0; block < count; block++) {
        std::vector<uint8_t> others[LANES];
        const uint8_t* windows[LANES];
        for (int lane = 0; lane < LANES; lane++) {
            others[lane] = mutated(window, between(0, 100), 15);
            windows[lane] = others[lane].data();
        }
        transpose(bits, windows, blocks[block]);
        for (const auto& position : blocks[block].at) result.insert(result.end(), position, position + LANES);
    }
    uint32_t passed[MOST_BLOCKS];
    similar(bits, window.data(), blocks, count, scores.data(), between(10, 200), passed);
    result.insert(result.end(), passed, passed + count);
    return result;
}

static Result mark_near_trial(int bits) {
    const int planes = between(0, 1) ? 2 : 5, x = between(1, 6), in_a = between(1, 20), count = in_a + between(1, 40);
    const int stride = count + 7;
    std::vector<uint32_t> columns((planes + 2) * stride);
    for (int plane = 0; plane < planes; plane++) {
        const uint32_t letters = random_bits();
        for (int j = 0; j < stride; j++) columns[plane * stride + j] = j < count ? with_bits_flipped(letters, x, 32) : ~letters;
    }
    for (int j = 0; j < stride; j++) columns[planes * stride + j] = between(0, 3);
    mark_near(bits, columns.data(), stride, planes, x, in_a, count);
    Result result;
    for (int j = 0; j < count; j++) result.push_back(columns[(planes + 1) * stride + j] != 0);
    return result;
}

static Result next_near_trial(int bits) {
    const int planes = between(0, 1) ? 2 : 5, x = between(1, 6), count = between(1, 60), stride = (count + 7) & -8;
    const uint64_t letters = random_bits();
    const auto word_of = [&](int row) -> uint64_t {
        if (row < planes) return with_bits_flipped(letters, x);
        if (row == planes + FORCED) return with_bits_flipped(0, 1);
        return row == planes + NEEDED ? ~0ull >> between(0, 50) : between(0, 3);
    };
    std::vector<uint64_t> probe, columns;
    for (int row = 0; row < planes + SITE_ROWS; row++) {
        probe.push_back(word_of(row));
        for (int j = 0; j < stride; j++) columns.push_back(word_of(row));
    }
    Result result;
    for (int64_t j = 0; (j = next_near(bits, probe.data(), columns.data(), stride, planes, x, j, count)) < count; j++)
        result.push_back(j);
    return result;
}

static Result digits_trial(int bits) {
    const int count = 32 * between(1, 4), radix = between(2, 20), weight = between(1, 12);
    const auto offsets = random_values<int32_t>(weight, 0, 30);
    const auto digits = random_values(count + 30, 0, radix - 1);
    std::vector<uint32_t> keys(count);
    read_digits(bits, digits.data(), offsets.data(), weight, radix, count, keys.data());
    return Result(keys.begin(), keys.end());
}

static Result keys_within_trial(int bits) {
    const auto keys = random_values<uint32_t>(between(1, 100), -50, 50);
    std::vector<uint16_t> kept(keys.size() + 8);
    const uint32_t low = between(-40, 40), width = between(1, 60);
    kept.resize(keys_within(bits, keys.data(), keys.size(), low, width, kept.data()));
    return Result(kept.begin(), kept.end());
}

static Result packed_keys_trial(int bits) {
    const int count = 32 * between(1, 4);
    const auto letters = random_values(64, 0, 255);
    std::vector<KeyStep> steps(between(0, 6));
    for (KeyStep& step : steps) {
        step.first_bit = between(0, 200);
        step.mask = random_bits() >> (64 - 25 + step.first_bit % 8);
        step.factor = random_bits();
    }
    std::vector<uint32_t> keys(count), mirrored(count);
    for (uint32_t& key : mirrored) key = random_bits();
    build_keys(bits, letters.data(), steps.data(), steps.size(), count, keys.data());
    const uint32_t* other_strand = between(0, 1) ? mirrored.data() : nullptr;
    const uint32_t factor = random_bits();
    finish_keys(bits, keys.data(), other_strand, count, factor, between(0, 20));
    return Result(keys.begin(), keys.end());
}

static Result tandem_trial(int bits) {
    auto letters = random_values(PERIODS + 400, 0, 3);
    for (int at = 200, period = between(1, PERIODS); at < 350; at++) letters[at] = letters[at - period];
    letters = mutated(letters, between(0, 20), 4);
    TandemScan scan = {4, uint8_t(between(3, 8)), uint8_t(between(5, 12)), uint8_t(between(40, 120)), {}};
    Result result;
    for (int64_t at = PERIODS; (at = next_tandem(bits, scan, letters.data(), at, letters.size())) < PERIODS + 400; at++)
        result.push_back(at);
    result.insert(result.end(), scan.scores, scan.scores + PERIODS);
    return result;
}

int main() {
    compare_twins("read_flanks", flanks_trial);
    compare_twins("screen", screen_trial);
    compare_twins("transpose similar", protein_windows_trial);
    compare_twins("mark_near", mark_near_trial);
    compare_twins("next_near", next_near_trial);
    compare_twins("read_digits", digits_trial);
    compare_twins("keys_within", keys_within_trial);
    compare_twins("build_keys finish_keys", packed_keys_trial);
    compare_twins("next_tandem", tandem_trial);
}
