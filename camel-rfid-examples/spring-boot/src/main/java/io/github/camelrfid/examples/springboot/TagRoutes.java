package io.github.camelrfid.examples.springboot;

import io.github.camelrfid.event.TagEvent;
import io.github.camelrfid.event.TagId;
import org.apache.camel.builder.RouteBuilder;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Logs each tag that is read, and writes one word to the user memory of the tag named by the property {@code tag}. */
@SpringBootApplication(proxyBeanMethods = false)
public class TagRoutes extends RouteBuilder {
    public static void main(String[] args) {
        SpringApplication.run(TagRoutes.class, args);
    }

    @Override
    public void configure() {
        // Compare TagId values, because Camel's isEqualTo would compare ids that contain only digits as numbers.
        TagId tag = TagId.of(getContext().resolvePropertyPlaceholders("{{tag}}"));

        from("{{reader}}")
                .log("Read ${body}")
                .filter(exchange ->
                        tag.equals(exchange.getMessage().getBody(TagEvent.class).tagId()))
                .to("{{reader}}?operation=write&arg.bank=user&arg.offset=0&arg.data=CAFE")
                .log("Wrote to {{tag}}");
    }
}
