package io.github.camelrfid.examples.jms;

import io.github.camelrfid.component.RfidConstants;
import io.github.camelrfid.error.OutcomeUnknownException;
import io.github.camelrfid.error.RfidException;
import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.operation.OperationResult;
import java.nio.file.Path;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePattern;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.jms.JmsComponent;
import org.apache.camel.main.Main;
import org.apache.camel.support.service.ServiceSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jms.connection.CachingConnectionFactory;

/** Sends a reader's presence events to one JMS queue, and executes operation requests from a second queue. */
public final class JmsGateway extends RouteBuilder {
    private static final Logger LOG = LoggerFactory.getLogger(JmsGateway.class);

    public static void main(String[] args) throws Exception {
        application().run(args);
    }

    static Main application() {
        Main main = new Main();
        main.configure().addRoutesBuilder(new JmsGateway());
        return main;
    }

    @Override
    public void configure() throws Exception {
        boolean local = setting("broker").isEmpty();
        connectTo(local ? startLocalBroker() : setting("broker"));
        String reader = setting("reader") + (setting("reader").contains("?") ? "&" : "?");

        // The spool retries failed events, so one log line per failure is enough.
        errorHandler(defaultErrorHandler().logStackTrace(false).logExhaustedMessageHistory(false));

        from(reader + "emit=presence&spoolDirectory={{spool}}&departAfter={{departAfter}}")
                .routeId("events")
                // Use the event id for Artemis's duplicate detection. If the spool sends an event again, the broker
                // then drops the second copy.
                .setHeader("_AMQ_DUPL_ID", header(RfidConstants.EVENT_ID))
                .to("jms:queue:{{events}}");

        // Receiving a request and sending its reply form one transaction. If the transaction is interrupted, the broker
        // delivers the request again with JMSRedelivered set.
        from("jms:queue:{{requests}}?transacted=true&lazyCreateTransactionManager=false&cacheLevelName=CACHE_CONSUMER&jmsMessageType=Text")
                .routeId("requests")
                .onException(RfidException.class)
                .handled(true)
                .setBody(exchangeProperty(Exchange.EXCEPTION_CAUGHT))
                .convertBodyTo(OperationResult.class)
                .end()
                .filter(header("JMSRedelivered").isEqualTo(true))
                .throwException(new OutcomeUnknownException(
                        "This request was interrupted and was not run again. Read the tag back before retrying"))
                .end()
                .removeHeaders("*", "JMS*")
                .to(reader + "allowedOperations={{allowedOperations}}");

        if (local) {
            from("jms:queue:{{events}}").convertBodyTo(TagEvent.class).log("From the queue: ${body}");
            from("timer:sample?repeatCount=1&delay=2000")
                    .setBody(constant("{\"operation\":\"info\"}"))
                    .to(ExchangePattern.InOut, "jms:queue:{{requests}}")
                    .log("Reply: ${body}");
        }
    }

    private String startLocalBroker() throws Exception {
        LocalArtemis broker = new LocalArtemis(Path.of("artemis"));
        broker.start();
        getContext().addService(broker);
        LOG.info("Started an Artemis broker on {}", broker.url());
        return broker.url();
    }

    private void connectTo(String url) throws Exception {
        ActiveMQConnectionFactory artemis = setting("user").isEmpty()
                ? new ActiveMQConnectionFactory(url)
                : new ActiveMQConnectionFactory(url, setting("user"), setting("password"));
        // Disable prefetching. After a crash, the broker would mark prefetched requests as redelivered even though they
        // never ran.
        artemis.setConsumerWindowSize(0);
        CachingConnectionFactory connections = new CachingConnectionFactory(artemis);
        connections.setCacheConsumers(false);
        connections.setSessionCacheSize(4);
        getContext().getComponent("jms", JmsComponent.class).setConnectionFactory(connections);
        getContext().addService(new ServiceSupport() {
            @Override
            protected void doStop() {
                connections.destroy();
                artemis.close();
            }
        });
    }

    private String setting(String name) {
        return getContext().resolvePropertyPlaceholders("{{" + name + "}}").strip();
    }
}
