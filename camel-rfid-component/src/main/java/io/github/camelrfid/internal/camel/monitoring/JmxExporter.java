package io.github.camelrfid.internal.camel.monitoring;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.ObjectName;
import javax.management.ReflectionException;
import org.apache.camel.spi.ManagementAgent;
import org.apache.camel.util.StringHelper;

/** Registers each metric group as a read-only MBean in Camel's JMX domain. */
record JmxExporter(ManagementAgent agent, String contextName) implements MetricsExporter {

    @Override
    public AutoCloseable export(MetricGroup group) throws JMException {
        StringBuilder text = new StringBuilder(
                agent.getMBeanObjectDomainName() + ":context=" + contextName + ",type=" + group.mbeanType());
        new TreeMap<>(group.tags())
                .descendingMap()
                .forEach(
                        (tag, value) -> text.append(',').append(tag).append('=').append(ObjectName.quote(value)));
        ObjectName name = new ObjectName(text.toString());
        agent.register(new MetricsMBean(group), name);
        return () -> agent.unregister(name);
    }

    private record MetricsMBean(MetricGroup group) implements DynamicMBean {
        private Map<String, Object> values() {
            Map<String, Object> values = new LinkedHashMap<>();
            group.values().forEach((name, value) -> values.put(StringHelper.capitalize(name), value));
            return values;
        }

        @Override
        public Object getAttribute(String name) throws AttributeNotFoundException {
            Object value = values().get(name);
            if (value == null) {
                throw new AttributeNotFoundException(name);
            }
            return value;
        }

        @Override
        public AttributeList getAttributes(String[] names) {
            Map<String, Object> values = values();
            return new AttributeList(Arrays.stream(names)
                    .filter(values::containsKey)
                    .map(name -> new Attribute(name, values.get(name)))
                    .toList());
        }

        @Override
        public MBeanInfo getMBeanInfo() {
            MBeanAttributeInfo[] attributes = values().entrySet().stream()
                    .map(value -> new MBeanAttributeInfo(
                            value.getKey(),
                            value.getValue().getClass().getName(),
                            describe(value.getKey()),
                            true,
                            false,
                            false))
                    .toArray(MBeanAttributeInfo[]::new);
            return new MBeanInfo(getClass().getName(), "camel-rfid", attributes, null, null, null);
        }

        private String describe(String attribute) {
            return group.metrics().stream()
                    .filter(metric -> attribute.startsWith(StringHelper.capitalize(metric.name())))
                    .map(Metric::description)
                    .findFirst()
                    .orElse("The status of the reader's link");
        }

        @Override
        public void setAttribute(Attribute attribute) throws AttributeNotFoundException {
            throw new AttributeNotFoundException(attribute.getName() + " is read-only");
        }

        @Override
        public AttributeList setAttributes(AttributeList attributes) {
            return new AttributeList();
        }

        @Override
        public Object invoke(String operation, Object[] arguments, String[] signature) throws ReflectionException {
            throw new ReflectionException(new NoSuchMethodException(operation));
        }
    }
}
