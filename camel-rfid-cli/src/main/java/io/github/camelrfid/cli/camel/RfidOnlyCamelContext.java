package io.github.camelrfid.cli.camel;

import java.io.IOException;
import java.util.Collection;
import org.apache.camel.TypeConverter;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.impl.converter.DefaultTypeConverter;

/**
 * The Camel context of a command that uses only {@code rfid:} endpoints. It starts faster than the default context,
 * which would load the type converters of all components that are bundled for {@code run} and {@code serve}.
 */
final class RfidOnlyCamelContext extends DefaultCamelContext {

    @Override
    protected TypeConverter createTypeConverter() {
        return new DefaultTypeConverter(this, null, getInjector(), false, false) {
            @Override
            protected Collection<String> findTypeConverterLoaderClasses() throws IOException {
                return super.findTypeConverterLoaderClasses().stream()
                        .filter(name -> name.startsWith("org.apache.camel.converter.")
                                || name.startsWith("io.github.camelrfid."))
                        .toList();
            }
        };
    }
}
