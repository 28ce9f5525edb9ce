package dev.teleopd.server.http;

import dev.teleopd.support.ConfigException;
import dev.teleopd.support.Text;
import dev.teleopd.support.TextFile;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.IdentityCipherSuiteFilter;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateEncodingException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.openssl.PEMEncryptedKeyPair;
import org.bouncycastle.openssl.PEMException;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;

/** The server's private key and its certificates, its own first. */
public record TlsIdentity(PrivateKey key, List<X509Certificate> chain) {
    /** Reads PEM files. The key may be PKCS#1, SEC 1 or PKCS#8, and both may be in one file. */
    public static TlsIdentity read(Path certificateFile, Path keyFile) {
        TlsIdentity identity = new TlsIdentity(readKey(keyFile), readChain(certificateFile));
        if (!identity.keyFits()) {
            throw new ConfigException(keyFile + " is not the key of the first certificate in " + certificateFile
                    + "; the server's own certificate must come first");
        }
        return identity;
    }

    public X509Certificate certificate() {
        return chain.get(0);
    }

    /** SHA-256, as browsers show it. */
    public String fingerprint() {
        try {
            return HexFormat.ofDelimiter(":")
                    .withUpperCase()
                    .formatHex(Sha256.sha256().digest(certificate().getEncoded()));
        } catch (CertificateEncodingException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Not by Netty's builder, which loads all of Bouncy Castle's provider to read a sample key of its own. */
    SslContext sslContext() {
        try {
            char[] noPassword = {};
            // It stays in memory, and PKCS#12 would spend time on encrypting the key.
            KeyStore store = KeyStore.getInstance("JKS");
            store.load(null, null);
            store.setKeyEntry("server", key, noPassword, chain.toArray(X509Certificate[]::new));
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, noPassword);
            SSLContext tls = SSLContext.getInstance("TLS");
            tls.init(keys.getKeyManagers(), new TrustManager[0], null);
            return new JdkSslContext(
                    tls,
                    /* isClient= */ false,
                    null,
                    IdentityCipherSuiteFilter.INSTANCE,
                    null,
                    ClientAuth.NONE,
                    null,
                    /* startTls= */ false);
        } catch (GeneralSecurityException | IOException e) {
            throw new ConfigException("the certificate cannot be used: " + Text.reason(e), e);
        }
    }

    private boolean keyFits() {
        try {
            Signature signature = Signature.getInstance(
                    switch (key.getAlgorithm()) {
                        case "RSA" -> "SHA256withRSA";
                        case "EC", "ECDSA" -> "SHA256withECDSA";
                        default -> key.getAlgorithm();
                    });
            signature.initSign(key);
            byte[] signed = signature.sign();
            signature.initVerify(certificate().getPublicKey());
            return signature.verify(signed);
        } catch (GeneralSecurityException e) {
            return false;
        }
    }

    private static PrivateKey readKey(Path file) {
        for (Object entry : entries(file)) {
            if (entry instanceof PEMEncryptedKeyPair || entry instanceof PKCS8EncryptedPrivateKeyInfo) {
                throw new ConfigException(
                        file + " is encrypted; remove the passphrase with: openssl pkey -in KEY -out PLAIN_KEY");
            }
            if ((entry instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : entry) instanceof PrivateKeyInfo info) {
                try {
                    return new JcaPEMKeyConverter().getPrivateKey(info);
                } catch (PEMException e) {
                    throw new ConfigException(file + " holds a key that Java cannot use; give an RSA or EC key", e);
                }
            }
        }
        throw new ConfigException(file + " holds no private key in PEM form");
    }

    private static List<X509Certificate> readChain(Path file) {
        List<X509Certificate> chain = new ArrayList<>();
        for (Object entry : entries(file)) {
            if (entry instanceof X509CertificateHolder holder) {
                try {
                    chain.add(new JcaX509CertificateConverter().getCertificate(holder));
                } catch (CertificateException e) {
                    throw new ConfigException(file + " holds a damaged certificate: " + Text.reason(e), e);
                }
            }
        }
        if (chain.isEmpty()) {
            throw new ConfigException(file + " holds no certificate in PEM form");
        }
        return List.copyOf(chain);
    }

    /** DER and PKCS#12 both start with a sequence whose length is not a character. */
    private static void refuseBinary(Path file) {
        try (InputStream stream = Files.newInputStream(file)) {
            if (stream.read() == 0x30 && stream.read() >= 0x77) {
                throw new ConfigException(
                        file
                                + " is DER or PKCS#12, not PEM; convert it with openssl x509 -inform der, openssl pkey -inform der or openssl pkcs12 -nodes");
            }
        } catch (IOException e) {
            throw new ConfigException("cannot read " + file + ": " + Text.reason(e), e);
        }
    }

    private static List<Object> entries(Path file) {
        refuseBinary(file);
        // Files that were joined with cat keep each part's byte-order mark, and may lack the line end between the
        // parts.
        String text = TextFile.read(file)
                .replace("\uFEFF", "")
                .replace("----------BEGIN", "-----\n-----BEGIN")
                .lines()
                .map(String::strip)
                .collect(Collectors.joining("\n"));
        try (PEMParser parser = new PEMParser(new StringReader(text))) {
            List<Object> entries = new ArrayList<>();
            for (Object entry = parser.readObject(); entry != null; entry = parser.readObject()) {
                entries.add(entry);
            }
            return entries;
        } catch (IOException | IllegalArgumentException | IllegalStateException e) {
            throw new ConfigException(file + " is damaged PEM: " + Text.reason(e), e);
        }
    }
}
