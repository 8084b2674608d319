//go:build ros

package ros

import (
	"errors"
	"math"
	"time"

	"auction_routing/internal/ros/msg"
	"auction_routing/internal/ros/param"
)

// The messages of rcl_interfaces.
type (
	parameterNames  struct{ Names []string }
	parameterList   struct{ Parameters []param.Parameter }
	parameterValues struct{ Values []param.Value }
	parameterTypes  struct{ Types []param.Type }
	parameterEvent  struct {
		Stamp                            msg.Time
		Node                             string
		NewParameters, ChangedParameters []param.Parameter
	}

	listRequest struct {
		Prefixes []string
		Depth    uint64
	}
	listResponse struct {
		Result struct{ Names, Prefixes []string }
	}

	setResult struct {
		Successful bool
		Reason     string
	}
	setResponse       struct{ Results []setResult }
	atomicSetResponse struct{ Result setResult }

	numberRange[T any] struct{ FromValue, ToValue T }
	descriptor         struct {
		Name, Description, AdditionalConstraints string
		Type                                     param.Type
		ReadOnly                                 bool
		FloatingPointRange                       []numberRange[float64]
		IntegerRange                             []numberRange[int64]
	}
	describeResponse struct{ Descriptors []descriptor }
)

// DeclareParameters sets the specs' variables from the command line and the
// parameter files, and offers them through the parameter services. Call it
// once. From then on, Spin's goroutine writes the variables and runs the hooks.
func (n *Node) DeclareParameters(specs []param.Spec, hooks param.Hooks) error {
	table, err := param.NewTable(specs, hooks)
	if err != nil {
		return err
	}
	overrides, err := n.overrides()
	if err != nil {
		return err
	}
	warnings, err := table.Start(overrides)
	for _, warning := range warnings {
		n.logger.Warn(warning)
	}
	if err != nil {
		return err
	}
	events, err := NewPublisher[parameterEvent](n, "rcl_interfaces/msg/ParameterEvent", "/parameter_events",
		QoS{Reliable: true, Depth: 1000})
	if err != nil {
		return err
	}
	s := parameterServer{n, table, events}
	s.announce(parameterEvent{NewParameters: table.All()})
	return errors.Join(
		serveParameters(n, "ListParameters", "~/list_parameters", s.list),
		serveParameters(n, "GetParameters", "~/get_parameters", s.values),
		serveParameters(n, "GetParameterTypes", "~/get_parameter_types", s.types),
		serveParameters(n, "DescribeParameters", "~/describe_parameters", s.describe),
		serveParameters(n, "SetParameters", "~/set_parameters", s.setEach),
		serveParameters(n, "SetParametersAtomically", "~/set_parameters_atomically", s.setAtomically),
	)
}

func serveParameters[Req, Res any](n *Node, typeName, service string, answer func(*Req) Res) error {
	_, err := Serve(n, "rcl_interfaces/srv/"+typeName, service, func(request *Req, reply func(*Res)) {
		reply(new(answer(request)))
	})
	return err
}

// A parameterServer answers the parameter services. An unknown name reads as unset.
type parameterServer struct {
	node   *Node
	table  *param.Table
	events *Publisher[parameterEvent]
}

func (s parameterServer) announce(event parameterEvent) {
	event.Stamp, event.Node = msg.NewTime(time.Now()), s.node.fullName
	s.node.report(s.events.name, s.events.Publish(&event))
}

func (s parameterServer) list(request *listRequest) (response listResponse) {
	response.Result.Names, response.Result.Prefixes = s.table.List(request.Prefixes, request.Depth)
	return response
}

func (s parameterServer) values(request *parameterNames) (response parameterValues) {
	for _, name := range request.Names {
		spec, _ := s.table.Find(name)
		response.Values = append(response.Values, spec.Get())
	}
	return response
}

func (s parameterServer) types(request *parameterNames) (response parameterTypes) {
	for _, name := range request.Names {
		spec, _ := s.table.Find(name)
		response.Types = append(response.Types, spec.Type())
	}
	return response
}

func (s parameterServer) describe(request *parameterNames) (response describeResponse) {
	for _, name := range request.Names {
		spec, _ := s.table.Find(name)
		d := descriptor{Name: name, Description: spec.Description, Type: spec.Type(), ReadOnly: spec.ReadOnly}
		switch r := spec.Range; {
		case r != nil && d.Type == param.Double:
			d.FloatingPointRange = []numberRange[float64]{{r.Min, r.Max}}
		case r != nil && d.Type == param.Integer:
			d.IntegerRange = []numberRange[int64]{{saturate(r.Min), saturate(r.Max)}}
		default:
			d.AdditionalConstraints = spec.Constraint()
		}
		response.Descriptors = append(response.Descriptors, d)
	}
	return response
}

func saturate(x float64) int64 {
	if x >= math.MaxInt64 {
		return math.MaxInt64
	}
	return int64(max(x, math.MinInt64))
}

func (s parameterServer) setEach(request *parameterList) (response setResponse) {
	for _, p := range request.Parameters {
		response.Results = append(response.Results, s.set(p))
	}
	return response
}

func (s parameterServer) setAtomically(request *parameterList) atomicSetResponse {
	return atomicSetResponse{s.set(request.Parameters...)}
}

func (s parameterServer) set(changes ...param.Parameter) setResult {
	changed, err := s.table.Set(changes)
	if err != nil {
		return setResult{Reason: err.Error()}
	}
	if len(changed) > 0 {
		s.announce(parameterEvent{ChangedParameters: changed})
	}
	return setResult{Successful: true}
}
