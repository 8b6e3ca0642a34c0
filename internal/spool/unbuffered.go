//go:build !linux && !darwin

package spool

import "os"

// File writes each line with a system call of its own.
type File struct{ file *os.File }

// Create makes or empties the file. It stays open until the process ends.
func Create(path string) (*File, error) {
	file, err := os.Create(path)
	return &File{file}, err
}

// WriteLine appends line, which ends in a newline.
func (f *File) WriteLine(line []byte) error {
	_, err := f.file.Write(line)
	return err
}
