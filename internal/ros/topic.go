//go:build ros

package ros

// #include "shim.h"
import "C"

import (
	"fmt"
	"time"
	"unsafe"
)

// QoS is a topic's quality of service. The zero value is best effort and
// volatile, and keeps the last 10 messages.
type QoS struct {
	Reliable bool
	Latched  bool // transient local: a late subscriber gets the kept messages
	Depth    int  // how many messages are kept
}

func (q QoS) apply(profile *C.rmw_qos_profile_t) {
	if q.Depth > 0 {
		profile.depth = C.size_t(q.Depth)
	}
	profile.reliability = C.RMW_QOS_POLICY_RELIABILITY_BEST_EFFORT
	if q.Reliable {
		profile.reliability = C.RMW_QOS_POLICY_RELIABILITY_RELIABLE
	}
	if q.Latched {
		profile.durability = C.RMW_QOS_POLICY_DURABILITY_TRANSIENT_LOCAL
	}
}

// An endpoint is what publishers, subscriptions, services and actions share.
type endpoint struct {
	node *Node
	name string
}

// Name returns the endpoint's full name, after remapping.
func (e endpoint) Name() string { return e.name }

// describe prefixes an error, if there is one, with what was being done.
func describe(err *error, doing, name string) {
	if *err != nil {
		*err = fmt.Errorf("%s %s: %w", doing, name, *err)
	}
}

func loadMessage[T any](typeName string) (*C.rosidl_message_type_support_t, *codec[T], error) {
	support, err := typeSupport("message", typeName)
	if err != nil {
		return nil, nil, err
	}
	c, err := codecFor[T](typeName)
	return (*C.rosidl_message_type_support_t)(support), c, err
}

// A Publisher sends values of T on a topic.
type Publisher[T any] struct {
	endpoint
	handle *C.rcl_publisher_t
	codec  *codec[T]
}

// NewPublisher advertises a topic of a type such as "nav_msgs/msg/Path".
func NewPublisher[T any](n *Node, typeName, topic string, qos QoS) (_ *Publisher[T], err error) {
	defer describe(&err, "advertise", topic)
	support, codec, err := loadMessage[T](typeName)
	if err != nil {
		return nil, err
	}
	name := C.CString(topic)
	defer free(name)
	options := C.rcl_publisher_get_default_options()
	qos.apply(&options.qos)
	handle, err := own(n, C.rcl_get_zero_initialized_publisher(),
		func(p *C.rcl_publisher_t) C.rcl_ret_t {
			return C.rcl_publisher_init(p, n.handle, support, name, &options)
		},
		func(p *C.rcl_publisher_t) C.rcl_ret_t { return C.rcl_publisher_fini(p, n.handle) })
	if err != nil {
		return nil, err
	}
	return &Publisher[T]{endpoint{n, C.GoString(C.rcl_publisher_get_topic_name(handle))}, handle, codec}, nil
}

// Publish sends a copy of message.
func (p *Publisher[T]) Publish(message *T) (err error) {
	defer describe(&err, "publish on", p.name)
	return p.codec.send(p.node, message, func(m unsafe.Pointer) C.rcl_ret_t { return C.rcl_publish(p.handle, m, nil) })
}

// Flush waits up to patience for the reliable subscribers to acknowledge all that
// was published. Whatever they lack when the node closes is lost.
func (p *Publisher[T]) Flush(patience time.Duration) (err error) {
	defer describe(&err, "flush", p.name)
	var code C.rcl_ret_t
	err = p.node.try(func() C.rcl_ret_t {
		code = C.rcl_publisher_wait_for_all_acked(p.handle, C.rcl_duration_value_t(patience))
		return code
	})
	if code == C.RCL_RET_TIMEOUT {
		return fmt.Errorf("a subscriber has not answered within %v", patience)
	}
	return err
}

// Subscribers returns how many subscriptions are matched; none once the node is closed.
func (p *Publisher[T]) Subscribers() int {
	var count C.size_t
	_ = p.node.try(func() C.rcl_ret_t { return C.rcl_publisher_get_subscription_count(p.handle, &count) })
	return int(count)
}

// A GID identifies a publisher.
type GID [C.RMW_GID_STORAGE_SIZE]byte

// Info tells where a message came from. It is comparable, and equal for one
// message heard by two subscriptions.
type Info struct {
	Publisher GID
	Sent      time.Time // by the publisher's wall clock
}

// A Subscription hands a topic's messages to a callback.
type Subscription struct {
	endpoint
	handle *C.rcl_subscription_t
	depth  int
	take   func() error // hands over one message
}

// Subscribe has Spin call receive with each message, which is receive's to keep.
func Subscribe[T any](n *Node, typeName, topic string, qos QoS, receive func(*T, Info)) (*Subscription, error) {
	s, err := Collect(n, typeName, topic, qos, receive)
	if err == nil {
		s.watch()
	}
	return s, err
}

func (s *Subscription) watch() {
	n := s.node
	watch(n, s.name, slots{subscriptions: 1}, &n.waitSet.subscriptions,
		func(index *C.size_t) C.rcl_ret_t { return C.rcl_wait_set_add_subscription(n.waitSet, s.handle, index) }, s.take)
}

// Collect is like Subscribe, but messages wait for Drain and do not wake Spin.
// That costs far less for a busy topic.
func Collect[T any](n *Node, typeName, topic string, qos QoS, receive func(*T, Info)) (_ *Subscription, err error) {
	defer describe(&err, "subscribe to", topic)
	support, codec, err := loadMessage[T](typeName)
	if err != nil {
		return nil, err
	}
	name := C.CString(topic)
	defer free(name)
	options := C.rcl_subscription_get_default_options()
	qos.apply(&options.qos)
	handle, err := own(n, C.rcl_get_zero_initialized_subscription(),
		func(s *C.rcl_subscription_t) C.rcl_ret_t {
			return C.rcl_subscription_init(s, n.handle, support, name, &options)
		},
		func(s *C.rcl_subscription_t) C.rcl_ret_t { return C.rcl_subscription_fini(s, n.handle) })
	if err != nil {
		return nil, err
	}
	take := func() error {
		var info C.rmw_message_info_t
		message, err := codec.take(func(m unsafe.Pointer) C.rcl_ret_t { return C.rcl_take(handle, m, &info, nil) })
		if err == nil {
			gid := *(*GID)(unsafe.Pointer(&info.publisher_gid.data))
			receive(message, Info{gid, time.Unix(0, int64(info.source_timestamp))})
		}
		return err
	}
	return &Subscription{endpoint{n, C.GoString(C.rcl_subscription_get_topic_name(handle))}, handle, int(options.qos.depth), take}, nil
}

// Enquire makes a subscription that takes nothing, and returns the function that ends it.
// A discovery server tells its ordinary clients only of the topics that they use.
func Enquire(n *Node, typeName, topic string) (end func() error, err error) {
	s, err := Collect(n, typeName, topic, QoS{Depth: 1}, func(*struct{}, Info) {})
	if err != nil {
		return nil, err
	}
	return func() error { return disown(n, s.handle) }, nil
}

// Drain hands over the messages that are waiting. Call it on the goroutine that spins.
func (s *Subscription) Drain() {
	for range s.depth {
		if err := s.take(); err != nil {
			s.node.report(s.name, err)
			return
		}
	}
}

// Publishers returns how many publishers are matched; none once the node is closed.
func (s *Subscription) Publishers() int {
	var count C.size_t
	_ = s.node.try(func() C.rcl_ret_t { return C.rcl_subscription_get_publisher_count(s.handle, &count) })
	return int(count)
}
