package io.github.camelrfid.compatibility.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.component.RfidProtocol;
import io.github.camelrfid.error.RefusedException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.event.RfidEvent;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.event.TagRound;
import io.github.camelrfid.event.TagType;
import io.github.camelrfid.internal.presence.ListPresentTagsOperation;
import io.github.camelrfid.internal.text.Json;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import io.github.camelrfid.simulator.Simulator;
import java.lang.reflect.Constructor;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;

/** Runs the component to collect the {@code docs/api.txt} entries for URIs, operations, errors and data types. */
final class PublicUriAndOperationLister {
    private static final Pattern KIND =
            Pattern.compile("^(a whole number|a number|a list|an object|true or false|hex|text)\\b");
    private static final Pattern CHOICES = Pattern.compile("one of ([^;()]+)");
    private static final Pattern DEFAULT = Pattern.compile("; default ([^;()]+)$");

    private final Consumer<String> facts;
    private final CamelContext camel;
    private final ProducerTemplate template;

    private PublicUriAndOperationLister(Consumer<String> facts, CamelContext camel) {
        this.facts = facts;
        this.camel = camel;
        this.template = camel.createProducerTemplate();
    }

    static void collect(Consumer<String> facts) throws Exception {
        try (CamelContext camel = new DefaultCamelContext()) {
            camel.start();
            PublicUriAndOperationLister endpoints = new PublicUriAndOperationLister(facts, camel);
            camel.addService(endpoints.template);
            for (RfidProtocol protocol : RfidProtocol.values()) {
                endpoints.uris(protocol);
                protocol.operations().forEach(operation -> endpoints.operation(protocol, operation));
            }
            endpoints.present();
            endpoints.failures();
            endpoints.dataTypes();
        } finally {
            Simulator.reset();
        }
    }

    private void uris(RfidProtocol protocol) {
        protocol.transports().forEach(transport -> facts.accept("uri rfid:" + protocol + ":" + transport));
        protocol.sources().forEach(source -> facts.accept("option source can be " + source + " with " + protocol));
    }

    private void operation(RfidProtocol protocol, OperationInfo operation) {
        String subject = "operation " + protocol + " " + operation.name() + " ";
        describe(subject, operation);
        // Do not run getConfig. The fields of its result are collected from its JSON Schema in the catalog instead.
        if (operation.harm() == Harm.NONE && !operation.name().equals("getConfig")) {
            String uri = "rfid:" + protocol + ":sim?timeout=1m&linkTimeout=1m&revealSecrets=true&operation="
                    + operation.name();
            operation.examples().forEach(example -> run(subject, uri, example));
        }
    }

    private void describe(String subject, OperationInfo operation) {
        facts.accept(subject + "does harm: " + operation.harm());
        // List all required arguments of an operation on one line of docs/api.txt. A new required argument then changes
        // an existing line and fails ApiTest. That is intended, because it would break users' requests.
        facts.accept(subject + "needs "
                + operation.arguments().stream()
                        .filter(OperationInfo.Argument::required)
                        .map(OperationInfo.Argument::name)
                        .sorted()
                        .toList());
        operation.results().forEach(name -> facts.accept(subject + "gives " + name));
        if (operation.name().equals("setConfig")) {
            return;
        }
        for (OperationInfo.Argument argument : operation.arguments()) {
            String takes = subject + "takes " + argument.name();
            facts.accept(takes);
            KIND.matcher(argument.allowed()).results().forEach(kind -> facts.accept(takes + " as " + kind.group()));
            CHOICES.matcher(argument.allowed())
                    .results()
                    .flatMap(choices -> Stream.of(choices.group(1).split(", ", -1)))
                    .forEach(choice -> facts.accept(takes + "=" + choice));
            DEFAULT.matcher(argument.allowed())
                    .results()
                    .forEach(value -> facts.accept(takes + ", by default " + value.group(1)));
        }
    }

    /**
     * Runs an example request, and collects the field names of its result. Running it is the only way to learn the
     * fields inside nested maps and lists. A request that is refused or finds no tag is tolerated, because the
     * simulator's default tags do not suit every example.
     */
    private void run(String subject, String uri, Map<String, Object> example) {
        Exchange exchange = template.send(uri, request -> request.getMessage().setBody(example));
        Exception failure = exchange.getException();
        if (failure == null) {
            NestedFieldPathLister.collect(
                    subject + "gives ", exchange.getMessage().getBody(), facts);
        } else if (!(failure instanceof RefusedException || failure instanceof TagNotFoundException)) {
            throw new AssertionError(subject + "failed", failure);
        }
    }

    private void present() throws Exception {
        String subject = "operation present ";
        String uri = "rfid:mm:sim:shelf?ids=3034*&";
        CountDownLatch arrived = new CountDownLatch(1);
        RouteBuilder.addRoutes(
                camel,
                routes -> routes.from(uri + "emit=presence&departAfter=1h").process(exchange -> arrived.countDown()));
        assertThat(arrived.await(1, TimeUnit.MINUTES)).isTrue();
        describe(subject, ListPresentTagsOperation.info());
        run(subject, uri + "operation=present", Map.of());
    }

    private void failures() throws ReflectiveOperationException {
        for (Class<?> type : RfidException.class.getPermittedSubclasses()) {
            Constructor<?> constructor = type.getConstructors()[0];
            RfidException failure = (RfidException) constructor.newInstance(
                    Collections.nCopies(constructor.getParameterCount(), "text").toArray());
            facts.accept("error " + failure.error() + " is " + type.getSimpleName());
            NestedFieldPathLister.collect("error " + failure.error() + " has ", failure.toMap(), facts);
        }
    }

    private void dataTypes() throws Exception {
        Instant now = Instant.now();
        TagEvent read = TagEvent.of(
                new TagRead(TagType.GEN2, TagId.of("3034257BF7194E4000001A85"), 0x3000, 1, -55, null), "dock", now);
        List<RfidEvent> events = List.of(
                read.moved("shelf", "dock"),
                read.departed("shelf", now, now, 2),
                TagRound.of(List.of(read), true, "dock", now));
        for (String type : List.of("json", "jsonl", "kafka", "rows")) {
            RouteBuilder.addRoutes(
                    camel, routes -> routes.from("direct:" + type).transformDataType("rfid:" + type));
            Object body = template.requestBody("direct:" + type, events);
            facts.accept("datatype rfid:" + type + " gives "
                    + (body instanceof List<?> ? "a list" : body.getClass().getSimpleName()));
            if (body instanceof List<?> items && items.get(0) instanceof Map<?, ?> row) {
                row.keySet().forEach(column -> facts.accept("datatype rfid:" + type + " has " + column));
            }
        }
        for (String type : List.of("epcis", "cloudevents")) {
            RouteBuilder.addRoutes(
                    camel, routes -> routes.from("direct:" + type).transformDataType("rfid:" + type));
            for (RfidEvent event : events) {
                String json = template.requestBodyAndHeader(
                        "direct:" + type, event, RfidConstants.DISPOSITION, "active", String.class);
                NestedFieldPathLister.collect("datatype rfid:" + type + " has ", Json.readObject(json), facts);
            }
        }
    }
}
