package io.github.camelrfid.gateway.testing;

import io.github.camelrfid.gateway.site.TlsSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;

/**
 * A self-signed certificate for 127.0.0.1. Tests use it in three roles: as the certificate authority, as the server's
 * certificate and as the client's certificate.
 */
public record TestCertificate(Path certificate, Path key) {

    public static TestCertificate create(Path directory) throws IOException, InterruptedException {
        String arguments = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=gateway"
                + " -addext subjectAltName=IP:127.0.0.1 -out certificate.pem -keyout key.pem";
        ServerProcess.run(
                directory,
                Stream.concat(
                                Stream.of(ExternalPrograms.require("openssl").toString()),
                                Stream.of(arguments.split(" ")))
                        .toList());
        return new TestCertificate(directory.resolve("certificate.pem"), directory.resolve("key.pem"));
    }

    public SSLContext sslContext() throws GeneralSecurityException, IOException {
        return new TlsSettings(certificate, certificate, key).toSslContext();
    }

    /** Returns the YAML setting {@code tls} that makes a gateway use this certificate. */
    public String setting() {
        return "tls: {ca: '%s', certificate: '%1$s', key: '%s'}".formatted(certificate, key);
    }
}
