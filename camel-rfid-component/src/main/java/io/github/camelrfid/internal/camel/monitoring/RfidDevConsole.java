package io.github.camelrfid.internal.camel.monitoring;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.camel.spi.annotations.DevConsole;
import org.apache.camel.support.console.AbstractDevConsole;
import org.apache.camel.util.json.JsonArray;
import org.apache.camel.util.json.JsonObject;

/**
 * The page {@code rfid} of Camel's developer console, which lists the consumers and producers with their readers and
 * metrics.
 */
@DevConsole(name = "rfid", displayName = "RFID", description = "RFID readers, their counters, queues and spools")
public class RfidDevConsole extends AbstractDevConsole {
    public RfidDevConsole() {
        super("camel", "rfid", "RFID", "RFID readers, their counters, queues and spools");
    }

    @Override
    protected String doCallText(Map<String, Object> options) {
        StringBuilder text = new StringBuilder();
        for (EndpointMonitor monitor : MonitorRegistry.of(getCamelContext()).monitors) {
            text.append(monitor.isConsumer() ? "consumer:" : "")
                    .append(monitor.id())
                    .append('\n');
            append(text, "    ", valuesOf(monitor));
            for (MonitoredReader reader : monitor.readers()) {
                text.append('\n');
                append(text, "        ", reader.values());
            }
            text.append('\n');
        }
        return text.toString();
    }

    private static void append(StringBuilder text, String indent, Map<String, Object> values) {
        values.forEach((name, value) ->
                text.append(indent).append(name).append(": ").append(value).append('\n'));
    }

    @Override
    protected JsonObject doCallJson(Map<String, Object> options) {
        JsonArray consumers = new JsonArray();
        JsonArray producers = new JsonArray();
        for (EndpointMonitor monitor : MonitorRegistry.of(getCamelContext()).monitors) {
            JsonObject entry = new JsonObject();
            entry.put(monitor.isConsumer() ? "routeId" : "id", monitor.id());
            entry.putAll(valuesOf(monitor));
            entry.put(
                    "readers",
                    new JsonArray(monitor.readers().stream()
                            .map(reader -> new JsonObject(reader.values()))
                            .toList()));
            (monitor.isConsumer() ? consumers : producers).add(entry);
        }
        return new JsonObject(Map.of("consumers", consumers, "producers", producers));
    }

    private static Map<String, Object> valuesOf(EndpointMonitor monitor) {
        Map<String, Object> values = new LinkedHashMap<>();
        String problem = monitor.problem();
        values.put("ready", problem == null);
        if (problem != null) {
            values.put("problem", problem);
        }
        values.putAll(monitor.values());
        return values;
    }
}
