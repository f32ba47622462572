package bundle

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"slices"
)

// Verify returns an error unless dir has each listed file with its hash, and
// each part that a bundle of this m must have, and no part that is unlisted.
func (m Manifest) Verify(ctx context.Context, dir string) error {
	var faults []error
	for _, file := range m.Listed() {
		faults = append(faults, m.verifyListed(ctx, dir, file))
	}

	for _, p := range m.parts() {
		file := m.Path(p.file)
		isLeftOut := m.M > p.floor && m.LeftOut[file] != "" && !exists(dir, file)
		if !m.Has(file) && !isLeftOut {
			faults = append(faults, fmt.Errorf("the manifest does not list %s", file))
		}
	}
	if m.Source.Kind != FromRule && exists(dir, Rule) {
		faults = append(faults, fmt.Errorf("the bundle has %s, but its manifest names another source", Rule))
	}
	return errors.Join(faults...)
}

func (m Manifest) verifyListed(ctx context.Context, dir string, file File) error {
	if !slices.Contains(m.paths(), file) {
		return fmt.Errorf("%.80q is no part of such a bundle", file)
	}
	sum, err := hash(ctx, dir, file)
	if err != nil {
		return err
	}
	if sum != m.Files[file] {
		return fmt.Errorf("%s does not have the SHA-256 that the manifest gives", file)
	}
	return nil
}

// Unlisted returns what else lies in dir and in the folders of its code. A
// folder that cannot be read may hold anything, and is returned itself.
func (m Manifest) Unlisted(dir string) []File {
	var others []File
	folders := []File{".", GoSource.folder(), LeanData.folder(), CoqCertificate.folder()}
	for _, folder := range folders {
		entries, err := os.ReadDir(folder.in(dir))
		if errors.Is(err, fs.ErrPermission) {
			others = append(others, folder)
		}
		for _, entry := range entries {
			file := File(path.Join(string(folder), entry.Name()))
			isOurs := m.Has(file) || file == ManifestFile || (entry.IsDir() && slices.Contains(folders, file))
			if !isOurs {
				others = append(others, file)
			}
		}
	}
	return others
}

// exists holds for a broken link too.
func exists(dir string, file File) bool {
	_, err := os.Lstat(file.in(dir))
	return err == nil
}

// hash returns the SHA-256 of a file, in hex.
func hash(ctx context.Context, dir string, file File) (string, error) {
	const bytesBetweenPolls = 1 << 22
	f, err := Open(dir, file)
	if err != nil {
		return "", err
	}
	defer f.Close() //nolint:errcheck // nothing was written

	sum := sha256.New()
	for ctx.Err() == nil {
		_, err := io.CopyN(sum, f, bytesBetweenPolls)
		if errors.Is(err, io.EOF) {
			return hex.EncodeToString(sum.Sum(nil)), nil
		}
		if err != nil {
			return "", err
		}
	}
	return "", ctx.Err()
}
