package record

import (
	"math"
	"testing"
	"unsafe"
)

func fingerprintOf[T any](value T) int64 { return TypeOf[T]().fingerprint(unsafe.Pointer(&value)) }

func TestWordsStandForThemselves(t *testing.T) {
	type named int16
	for i, test := range [][2]int64{
		{fingerprintOf(true), 1},
		{fingerprintOf(false), 0},
		{fingerprintOf(-7), -7},
		{fingerprintOf(int8(-128)), -128},
		{fingerprintOf(named(-2)), -2},
		{fingerprintOf(int32(math.MinInt32)), math.MinInt32},
		{fingerprintOf(int64(math.MinInt64)), math.MinInt64},
		{fingerprintOf(uint8(255)), 255},
		{fingerprintOf(uint16(math.MaxUint16)), math.MaxUint16},
		{fingerprintOf(uint32(math.MaxUint32)), math.MaxUint32},
		{fingerprintOf(uint64(math.MaxUint64)), -1},
		{fingerprintOf((*int)(nil)), 0},
		{fingerprintOf(t), int64(uintptr(unsafe.Pointer(t)))},
	} {
		if test[0] != test[1] {
			t.Errorf("case %d: got %d, want %d", i, test[0], test[1])
		}
	}
}

func TestHashCoversTheValueAndNotItsPadding(t *testing.T) {
	type padded struct {
		A uint8
		B uint32
		_ uint16
		C uint8
	}
	counts := [...]bool{0: true, 4: true, 5: true, 6: true, 7: true, 10: true, 11: false}
	shape := TypeOf[[2]padded]()
	var value [2]padded
	zero := shape.fingerprint(unsafe.Pointer(&value))
	raw := (*[unsafe.Sizeof(value)]byte)(unsafe.Pointer(&value))
	for i := range raw {
		raw[i] = 1
		got := shape.fingerprint(unsafe.Pointer(&value))
		raw[i] = 0
		if want := counts[i%len(counts)]; (got != zero) != want {
			t.Errorf("byte %d counts: %v, want %v", i, !want, want)
		}
		if got < 0 || got >= 1<<53 {
			t.Errorf("%d does not fit in 53 bits", got)
		}
	}
}

func TestHashFollowsNoPointers(t *testing.T) {
	data := []int{1, 2}
	before := fingerprintOf(data)
	data[0]++
	if fingerprintOf(data) != before || fingerprintOf(data[:1]) == before {
		t.Error("a slice must be hashed by its header")
	}
}
