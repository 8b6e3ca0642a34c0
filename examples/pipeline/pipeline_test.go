package main

import (
	"hash/crc32"
	"strings"
	"testing"
)

func TestSummarizeKnownText(t *testing.T) {
	chunks := []string{"INFO up\nWARN disk nearly full\n", "", "ERROR disk full\nERRORS are not ERROR\n"}
	whole := strings.Join(chunks, "")
	want := summary{
		chunks: 3, bytes: int64(len(whole)), lines: 4, words: 13,
		checksum: crc32.ChecksumIEEE([]byte(whole)), bySeverity: [...]int64{1, 1, 1},
	}
	got := summarize(len(chunks), func(buffer []byte) []byte {
		buffer, chunks = append(buffer, chunks[0]...), chunks[1:]
		return buffer
	})
	if got != want {
		t.Errorf("got\n%v\nwant\n%v", got, want)
	}
}

func TestRunIsRightAndRepeatable(t *testing.T) {
	for _, chunks := range []int{0, 1, 10 * poolSize} {
		var first, second strings.Builder
		for _, out := range []*strings.Builder{&first, &second} {
			if err := run(out, chunks); err != nil {
				t.Fatalf("%d chunks: %v", chunks, err)
			}
		}
		if first.Len() == 0 || first.String() != second.String() {
			t.Errorf("%d chunks: one run printed %q, and the next %q", chunks, &first, &second)
		}
	}
}
