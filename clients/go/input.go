package variated

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
)

// An Input gives the values of one long draw. Use it from one goroutine at a time. It needs no closing.
type Input struct {
	bytes   []byte // The block in use
	at      int
	singles int // As len(bytes), but 0 if a row has several values, so that Next needs only one test

	blocks  blocks
	about   description
	start   string
	err     error
	onError func(error)
}

func newInput(from source, about description, start string) *Input {
	return &Input{blocks: newBlocks(from, about.width(), start), about: about, start: start}
}

// Next is the next value: +Inf once arrivals have ended, and NaN after a failure.
func (in *Input) Next() float64 {
	if in.at >= in.singles && !in.hasSingle() {
		if in.err != nil {
			return math.NaN()
		}
		return math.Inf(1)
	}
	return in.pop()
}

// NextLabel is the next value of a categorical input, as its label. It is empty after a failure.
func (in *Input) NextLabel() string {
	labels := in.about.Labels
	if len(in.about.Columns) == 1 {
		labels = in.about.Columns[0].Labels
	}
	if len(labels) == 0 {
		in.fail(errors.New("variated: only a categorical input has labels"))
	}
	if position := in.Next(); in.err == nil {
		return labels[int(position)]
	}
	return ""
}

// ScanRow stores the next row, which must have a value for each pointer. They are NaN after a failure.
func (in *Input) ScanRow(values ...*float64) {
	if width := in.about.width(); len(values) != width {
		in.fail(fmt.Errorf("variated: a row has %d values, not %d", width, len(values)))
	}
	in.requireRow()
	for _, value := range values {
		if *value = math.NaN(); in.err == nil {
			*value = in.pop()
		}
	}
}

// NextRow is a new slice with a value for each of Columns. It is nil after a failure.
func (in *Input) NextRow() []float64 {
	if in.requireRow(); in.err != nil {
		return nil
	}
	row := make([]float64, in.about.width())
	for column := range row {
		row[column] = in.pop()
	}
	return row
}

// Columns describes a row's values. It is empty for a distribution or arrivals, and must not be changed.
func (in *Input) Columns() []Column { return in.about.Columns }

// Recipe fetches the stateless recipe of this input from its start, with its seed and a count of 0.
func (in *Input) Recipe() (json.RawMessage, error) {
	about, err := in.blocks.from.describe(in.start)
	return about.Recipe, err
}

// Err is this input's first failure. The end of arrivals is not one.
func (in *Input) Err() error { return in.err }

func (in *Input) pop() float64 {
	in.at += 8
	return double(in.bytes[in.at-8 : in.at])
}

func (in *Input) hasSingle() bool {
	if width := in.about.width(); width > 1 {
		in.fail(fmt.Errorf("variated: a row has %d values, so use NextRow", width))
	}
	if len(in.about.Columns) > 0 {
		in.requireRow()
	}
	return in.hasRow()
}

func (in *Input) requireRow() {
	if !in.hasRow() {
		in.fail(errors.New("variated: this input has no more rows"))
	}
}

func (in *Input) hasRow() bool {
	if in.err == nil && in.at == len(in.bytes) && in.blocks.hasNext() {
		next, err := in.blocks.next()
		if err != nil {
			in.fail(err)
			return false
		}
		in.bytes, in.at = next.bytes, 0
		if in.about.width() == 1 {
			in.singles = len(in.bytes)
		}
		in.blocks.from.client.warn(next.warning)
	}
	return in.at < len(in.bytes)
}

func (in *Input) fail(err error) {
	if in.err != nil {
		return
	}
	in.err, in.bytes, in.at, in.singles = err, nil, 0, 0
	if in.onError != nil {
		in.onError(err)
	}
}
