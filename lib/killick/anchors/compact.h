// A gap-free anchor in 16 bytes; compact.py says what the fields hold.
#pragma once
#include <cstdint>
#include <tuple>

static constexpr uint32_t REVERSE = 1u << 31;

struct CompactRow {
    uint32_t start_a, start_b, length, detail;

    // Anchor order.
    bool operator<(const CompactRow& other) const { return key() < other.key(); }
    bool operator==(const CompactRow& other) const { return key() == other.key(); }

    std::tuple<uint64_t, uint64_t> key() const {
        return {uint64_t(start_a) << 32 | start_b, uint64_t(length) << 32 | detail};
    }

    // A number that just the anchors of one diagonal share. Those of strand "-" lie above all those of "+".
    int64_t diagonal() const {
        if (detail & REVERSE) return (int64_t(1) << 34) + start_a + start_b + length;
        return int64_t(start_b) - start_a;
    }
};

struct ByDiagonal {
    bool operator()(const CompactRow& x, const CompactRow& y) const {
        return std::make_tuple(x.diagonal(), x.start_a) < std::make_tuple(y.diagonal(), y.start_a);
    }
};
