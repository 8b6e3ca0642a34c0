// Package spool writes lines so that they reach the file even if the process is
// killed the next moment.
package spool

import (
	"bytes"
	"errors"
	"os"
)

// chunk is the most padding that can follow the last line. It is below a trace
// reader's line limit, so a file that nobody sealed still opens.
const chunk = 256 << 10

// Seal cuts off what follows the last whole line of a file that a [File] wrote,
// and appends last.
func Seal(path string, last []byte) (err error) {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	end := info.Size()
	for block := make([]byte, chunk); end > 0; {
		start := max(0, end-chunk)
		block = block[:end-start]
		if _, err := file.ReadAt(block, start); err != nil {
			return err
		}
		if end = start + int64(bytes.LastIndexByte(block, '\n')+1); end > start {
			break
		}
	}
	if err := file.Truncate(end); err != nil {
		return err
	}
	_, err = file.WriteAt(last, end)
	return err
}
