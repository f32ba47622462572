package file

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tricycle/tricycle/gen/proof"
	"github.com/tricycle/tricycle/gen/tour"
)

// checkKeys refuses the valid JSON in which package json would skip or guess: a
// key that is unknown, repeated or missing, and null for a number or the like.
// As there, the case of a key does not matter.
func checkKeys(ctx context.Context, data []byte) error {
	k := keyChecker{ctx: ctx, decoder: json.NewDecoder(bytes.NewReader(data)), fields: map[reflect.Type][]field{}}
	k.decoder.UseNumber()
	err := k.value("", reflect.TypeFor[saved]())
	if err != nil && ctx.Err() == nil {
		return fmt.Errorf("line %d: %w", lineAt(data, k.decoder.InputOffset()), err)
	}
	return ctx.Err()
}

type keyChecker struct {
	ctx     context.Context
	decoder *json.Decoder
	fields  map[reflect.Type][]field // of each struct that it has met
}

// field is a key that an object may have.
type field struct {
	key      string
	of       reflect.Type
	optional bool
}

func (k keyChecker) fieldsOf(t reflect.Type) []field {
	if known, ok := k.fields[t]; ok {
		return known
	}
	for _, f := range reflect.VisibleFields(t) {
		key, options, _ := strings.Cut(f.Tag.Get("json"), ",")
		if key != "" {
			k.fields[t] = append(k.fields[t], field{key, f.Type, strings.HasPrefix(options, "omit")})
		}
	}
	return k.fields[t]
}

// value reads the value of a key, which is to fill a t.
func (k keyChecker) value(key string, t reflect.Type) error {
	switch t {
	case reflect.TypeFor[proof.Form]():
		return k.decoder.Decode(new(proof.Form))
	case reflect.TypeFor[tour.Form](), reflect.TypeFor[*tour.Form]():
		return k.decoder.Decode(new(tour.Form))
	}
	mayBeNull := t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	token, err := k.decoder.Token()
	switch {
	case err != nil:
		return err
	case token == nil && !mayBeNull:
		return fmt.Errorf("%q cannot be null", key)
	case token == json.Delim('{') && t.Kind() == reflect.Struct:
		return k.object(k.fieldsOf(t))
	case token == json.Delim('{'):
		return fmt.Errorf("%q cannot be a JSON object", key)
	case token == json.Delim('[') && t.Kind() == reflect.Slice:
		return k.array(key, t.Elem())
	case token == json.Delim('['):
		return fmt.Errorf("%q cannot be a JSON array", key)
	case token != nil && (t.Kind() == reflect.Struct || t.Kind() == reflect.Slice):
		return fmt.Errorf("%q cannot be a single value", key)
	}
	return k.ctx.Err()
}

// array reads up to the closing bracket.
func (k keyChecker) array(key string, element reflect.Type) error {
	for k.decoder.More() {
		if err := k.value(key, element); err != nil {
			return err
		}
	}
	_, err := k.decoder.Token()
	return err
}

// object reads up to the closing brace.
func (k keyChecker) object(fields []field) error {
	seen := make([]bool, len(fields))
	for k.decoder.More() {
		token, err := k.decoder.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		n := slices.IndexFunc(fields, func(f field) bool { return strings.EqualFold(f.key, key) })
		if n < 0 {
			return fmt.Errorf("unknown field %.40q", key)
		}
		if seen[n] {
			return fmt.Errorf("the key %.40q is repeated", key)
		}
		seen[n] = true
		if err := k.value(key, fields[n].of); err != nil {
			return err
		}
	}
	for n, f := range fields {
		if !seen[n] && !f.optional {
			return fmt.Errorf("the key %q is missing", f.key)
		}
	}
	_, err := k.decoder.Token()
	return err
}
