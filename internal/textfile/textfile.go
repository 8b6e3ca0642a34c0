// Package textfile turns a text file, however it was saved, into UTF-8.
package textfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// Open undoes gzip, a byte-order mark and UTF-16. The text must start with an
// ASCII character for UTF-16 to be recognized without a mark.
func Open(file io.Reader) (io.Reader, error) {
	input := bufio.NewReader(file)
	if skipped, _ := input.Peek(2); bytes.Equal(skipped, []byte{0x1f, 0x8b}) {
		unzipped, err := gzip.NewReader(input)
		if err != nil {
			return nil, fmt.Errorf("cannot read the gzip header: %w", err)
		}
		input = bufio.NewReader(unzipped)
	}
	start, err := input.Peek(4)
	if len(start) < 4 {
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return input, nil
		}
		return nil, err
	}
	var text io.Reader = input
	switch {
	case start[2] == 0 && start[3] == 0, start[0] == 0 && start[1] == 0:
		return nil, errors.New("the file is binary or UTF-32; save it as UTF-8")
	case start[0] == 0xff && start[1] == 0xfe, start[1] == 0:
		text = &utf16Reader{input: input, order: binary.LittleEndian}
	case start[0] == 0xfe && start[1] == 0xff, start[0] == 0:
		text = &utf16Reader{input: input, order: binary.BigEndian}
	}
	decoded := bufio.NewReader(text)
	if mark, _ := decoded.Peek(3); string(mark) == "\ufeff" {
		_, err = decoded.Discard(len(mark))
	}
	return decoded, err
}

type utf16Reader struct {
	input   *bufio.Reader
	order   binary.ByteOrder
	pending []byte
	unit    [2]byte
	encoded [utf8.UTFMax]byte
}

func (r *utf16Reader) Read(out []byte) (n int, err error) {
	for n < len(out) {
		if len(r.pending) == 0 {
			c, err := r.next()
			if err != nil {
				return n, err
			}
			r.pending = utf8.AppendRune(r.encoded[:0], c)
		}
		copied := copy(out[n:], r.pending)
		n, r.pending = n+copied, r.pending[copied:]
	}
	return n, nil
}

func (r *utf16Reader) next() (rune, error) {
	first, err := r.nextUnit()
	if err != nil || !utf16.IsSurrogate(first) {
		return first, err
	}
	second, err := r.nextUnit()
	if err != nil {
		return 0, err
	}
	if c := utf16.DecodeRune(first, second); c != utf8.RuneError {
		return c, nil
	}
	return 0, errors.New("the UTF-16 text has half of a surrogate pair")
}

func (r *utf16Reader) nextUnit() (rune, error) {
	_, err := io.ReadFull(r.input, r.unit[:])
	return rune(r.order.Uint16(r.unit[:])), err
}
