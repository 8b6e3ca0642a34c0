package textfile

import (
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"
)

func inUTF16(order binary.AppendByteOrder, text string) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		out = order.AppendUint16(out, unit)
	}
	return string(out)
}

func zipped(t *testing.T, file string) string {
	t.Helper()
	var out strings.Builder
	w := gzip.NewWriter(&out)
	_, err := io.WriteString(w, file)
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func readAll(file io.Reader) (string, error) {
	text, err := Open(file)
	if err != nil {
		return "", err
	}
	all, err := io.ReadAll(text)
	return string(all), err
}

func TestEveryEncodingGivesTheText(t *testing.T) {
	// The long text puts characters of each width across the ends of buffers.
	for _, text := range []string{"", "a", "ab", "a€", "a\ufeffb\r\n", strings.Repeat("aé€😀\n", 2000)} {
		for name, file := range map[string]string{
			"UTF-8":            text,
			"UTF-8, marked":    byteOrderMark + text,
			"UTF-16LE":         inUTF16(binary.LittleEndian, text),
			"UTF-16BE":         inUTF16(binary.BigEndian, text),
			"UTF-16LE, marked": inUTF16(binary.LittleEndian, byteOrderMark+text),
			"UTF-16BE, marked": inUTF16(binary.BigEndian, byteOrderMark+text),
		} {
			for _, input := range []io.Reader{
				strings.NewReader(file), iotest.OneByteReader(strings.NewReader(file)), strings.NewReader(zipped(t, file)),
			} {
				if got, err := readAll(input); got != text || err != nil {
					t.Errorf("%s: read %.20q, %v; want %.20q", name, got, err, text)
				}
			}
		}
	}
}

func TestBadFiles(t *testing.T) {
	for file, cause := range map[string]string{
		"\xff\xfe\x00\x00a\x00\x00\x00": "UTF-32",
		"\x00\x00\xfe\xff\x00\x00\x00a": "UTF-32",
		"a\x00\x00\x00":                 "UTF-32",
		"\xff\xfea\x00\x00\xd8b\x00":    "half of a surrogate pair",
		"a\x00\x00\xdcb\x00c\x00":       "half of a surrogate pair",
		"a\x00b\x00c\x00d":              "unexpected EOF",
		gzipMagic:                       "gzip header",
	} {
		if _, err := readAll(strings.NewReader(file)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: got the error %v, want %q", file, err, cause)
		}
	}
}

// failsOnce reports an error and then an end, so that a dropped error is lost.
type failsOnce struct{ err error }

func (r *failsOnce) Read([]byte) (int, error) {
	err := r.err
	r.err = io.EOF
	return 0, err
}

func TestReadErrorsArePassedOn(t *testing.T) {
	broken := errors.New("the disk is broken")
	for _, file := range []string{"abcdefgh", inUTF16(binary.LittleEndian, "\ufeffabcd"), zipped(t, "abcdefgh")} {
		for end := range len(file) {
			if _, err := readAll(io.MultiReader(strings.NewReader(file[:end]), &failsOnce{broken})); !errors.Is(err, broken) {
				t.Errorf("after %q: got the error %v", file[:end], err)
			}
		}
	}
}
