package dev.teleopd.server.http;

import dev.teleopd.support.Failure;
import dev.teleopd.support.PrivateFile;
import dev.teleopd.support.Text;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The certificate that teleopd makes for itself. It is kept, because each new one has to be accepted again. */
public final class SelfSignedCertificate {
    private static final Logger LOG = LoggerFactory.getLogger(SelfSignedCertificate.class);
    /** Apple's systems refuse a certificate that lasts longer than 825 days. */
    private static final Duration LIFETIME = Duration.ofDays(820);

    private static final Duration MARGIN = Duration.ofDays(1);
    private static final X500Name SUBJECT = new X500Name("CN=teleopd");

    private SelfSignedCertificate() {}

    /**
     * The kept certificate, unless it has run out or lacks one of the names. A new one keeps the old names, so a robot
     * that moves between networks soon has one that fits them all.
     */
    public static TlsIdentity loadOrCreate(Path directory, Set<String> names, Instant now) {
        Path certificateFile = directory.resolve("cert.pem");
        Path keyFile = directory.resolve("key.pem");
        Set<GeneralName> wanted = names.stream()
                .map(SelfSignedCertificate::generalName)
                .collect(Collectors.toCollection(LinkedHashSet::new));
        try {
            KeyPair keys;
            if (Files.exists(certificateFile) && Files.exists(keyFile)) {
                TlsIdentity kept = TlsIdentity.read(certificateFile, keyFile);
                X509CertificateHolder holder = new JcaX509CertificateHolder(kept.certificate());
                // Files that someone else put here are theirs to renew.
                if (!holder.getIssuer().equals(SUBJECT)) {
                    return kept;
                }
                GeneralNames alternatives =
                        GeneralNames.fromExtensions(holder.getExtensions(), Extension.subjectAlternativeName);
                List<GeneralName> named = alternatives == null ? List.of() : List.of(alternatives.getNames());
                if (named.containsAll(wanted)
                        && holder.isValidOn(Date.from(now))
                        && holder.isValidOn(Date.from(now.plus(MARGIN)))) {
                    return kept;
                }
                LOG.info("Renewing the certificate: it has run out, or this machine has a new name or address");
                wanted.addAll(named);
                keys = new KeyPair(kept.certificate().getPublicKey(), kept.key());
            } else {
                KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
                generator.initialize(new ECGenParameterSpec("secp256r1"));
                keys = generator.generateKeyPair();
                PrivateFile.write(keyFile, pem("PRIVATE KEY", keys.getPrivate().getEncoded()));
            }
            PrivateFile.write(
                    certificateFile, pem("CERTIFICATE", issue(keys, wanted, now).getEncoded()));
            return TlsIdentity.read(certificateFile, keyFile);
        } catch (GeneralSecurityException | OperatorCreationException | IOException e) {
            throw new Failure("cannot make a certificate: " + Text.reason(e), e);
        }
    }

    private static X509CertificateHolder issue(KeyPair keys, Set<GeneralName> names, Instant now)
            throws IOException, OperatorCreationException {
        BigInteger serial = new BigInteger(120, new SecureRandom()).add(BigInteger.ONE);
        Date from = Date.from(now.minus(MARGIN));
        Date until = Date.from(now.plus(LIFETIME));
        GeneralNames alternatives = new GeneralNames(names.toArray(GeneralName[]::new));
        return new JcaX509v3CertificateBuilder(SUBJECT, serial, from, until, SUBJECT, keys.getPublic())
                .addExtension(Extension.subjectAlternativeName, false, alternatives)
                .addExtension(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth))
                .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
                .build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate()));
    }

    private static GeneralName generalName(String name) {
        boolean isAddress = NetUtil.isValidIpV4Address(name) || NetUtil.isValidIpV6Address(name);
        return new GeneralName(isAddress ? GeneralName.iPAddress : GeneralName.dNSName, name);
    }

    private static String pem(String label, byte[] der) {
        return "-----BEGIN " + label + "-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der) + "\n-----END " + label + "-----\n";
    }
}
