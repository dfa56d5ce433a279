package io.github.camelrfid.gateway.output;

import io.github.camelrfid.gateway.site.TlsSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.postgresql.ssl.WrappedFactory;

/**
 * Makes PostgreSQL's driver use an output's {@link TlsSettings}, so that the same files work for every kind of output.
 * The driver creates this class by its name, and checks the server's host name itself.
 */
public final class PostgreSqlSocketFactory extends WrappedFactory {

    public PostgreSqlSocketFactory(Properties properties) throws GeneralSecurityException, IOException {
        TlsSettings tls = new TlsSettings(
                path(properties, "sslrootcert"), path(properties, "sslcert"), path(properties, "sslkey"));
        factory = tls.toSslContext().getSocketFactory();
    }

    private static @Nullable Path path(Properties properties, String name) {
        return properties.getProperty(name) == null ? null : Path.of(properties.getProperty(name));
    }
}
