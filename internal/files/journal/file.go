package journal

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// MaxBytes is the largest journal that is read.
const MaxBytes = 1 << 30

// File is a Disk in the file system, which one process holds at a time.
type File struct {
	Path string
	lock *os.File
}

// Open claims the journal at path, making its folder if need be.
func Open(path string) (*File, error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return nil, err
	}
	lock, err := os.OpenFile(path+".lock", os.O_CREATE|os.O_RDWR, 0o600)
	if err != nil {
		return nil, err
	}
	if err := syscall.Flock(int(lock.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err != nil {
		lock.Close()
		return nil, fmt.Errorf("%s is in use by another node of the same name: %w", path, err)
	}
	return &File{path, lock}, nil
}

// Close lets another process have the journal.
func (f *File) Close() error { return f.lock.Close() }

// Read implements Disk.
func (f *File) Read() ([]byte, error) {
	file, err := os.Open(f.Path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Size() > MaxBytes {
		return nil, fmt.Errorf("it has %d bytes, past the limit of %d", info.Size(), MaxBytes)
	}
	return io.ReadAll(io.LimitReader(file, MaxBytes))
}

// Append implements Disk.
func (f *File) Append(data []byte) error { return writeThrough(f.Path, os.O_APPEND, data) }

// Replace implements Disk.
func (f *File) Replace(data []byte) error {
	next := f.Path + ".new"
	if err := writeThrough(next, os.O_CREATE|os.O_TRUNC, data); err != nil {
		os.Remove(next)
		return err
	}
	if err := os.Rename(next, f.Path); err != nil {
		return err
	}
	folder, err := os.Open(filepath.Dir(f.Path))
	if err != nil {
		return err
	}
	defer folder.Close()
	return folder.Sync() // or the rename could be lost with the power
}

func writeThrough(path string, flags int, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|flags, 0o600)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err == nil {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}
