//go:build linux || darwin

package spool

import (
	"bytes"
	"os"
	"syscall"
)

// File writes through a shared mapping, which the kernel saves whatever becomes
// of the process. A system call for each line would cost several times the rest
// of recording it.
type File struct {
	file    *os.File
	size    int64
	padding []byte
	mapped  []byte
	free    []byte
}

// Create makes or empties the file. It stays open until the process ends.
func Create(path string) (*File, error) {
	file, err := os.Create(path)
	return &File{file: file, padding: bytes.Repeat([]byte{' '}, chunk)}, err
}

// WriteLine appends line, which ends in a newline.
func (f *File) WriteLine(line []byte) error {
	// A copy may store its bytes in any order, and the newline must be last.
	if err := f.write(line[:len(line)-1]); err != nil {
		return err
	}
	return f.write(line[len(line)-1:])
}

func (f *File) write(data []byte) error {
	for len(data) > 0 {
		if len(f.free) == 0 {
			if err := f.grow(); err != nil {
				return err
			}
		}
		n := copy(f.free, data)
		f.free, data = f.free[n:], data[n:]
	}
	return nil
}

func (f *File) grow() (err error) {
	if f.mapped != nil {
		if err := syscall.Munmap(f.mapped); err != nil {
			return os.NewSyscallError("munmap", err)
		}
	}
	// Writing real bytes makes a full disk an error here, and not a signal later.
	if _, err := f.file.WriteAt(f.padding, f.size); err != nil {
		return err
	}
	f.mapped, err = syscall.Mmap(int(f.file.Fd()), f.size, chunk, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_SHARED)
	f.free, f.size = f.mapped, f.size+chunk
	return os.NewSyscallError("mmap", err)
}
