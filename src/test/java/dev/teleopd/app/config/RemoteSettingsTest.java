package dev.teleopd.app.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.teleopd.server.webrtc.IceSettings;
import dev.teleopd.support.ConfigException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RemoteSettingsTest {
    @TempDir
    Path directory;

    @Test
    void theSharedSecretBecomesCoturnsCredentialForADay() throws IOException {
        Settings settings = read(
                "webrtc: {stun: STUN://Relay.example:3478, turn: ['turns:[2001:db8::1]:443?transport=tcp'], udp_ports: 50000 - 50039}",
                Map.of("TELEOPD_TURN_SECRET", "north"));
        // From: printf 1086400:teleopd | openssl dgst -sha1 -hmac north -binary | base64
        assertThat(settings.ice().servers(Instant.ofEpochSecond(1_000_000)))
                .containsExactly(
                        new IceSettings.Server(List.of("stun:relay.example:3478"), "", ""),
                        new IceSettings.Server(
                                List.of("turns:[2001:db8::1]:443?transport=tcp"),
                                "1086400:teleopd",
                                "1ugP6oTpVm5mPzTqXLVJvm4//cc="));
        assertThat(List.of(settings.ice().lowestPort(), settings.ice().highestPort()))
                .containsExactly(50000, 50039);
        assertThat(settings.toString()).doesNotContain("north");
    }

    @Test
    void aFixedAccountIsPassedOn() throws IOException {
        assertThat(read("webrtc: {turn: 'turn:relay', turn_username: u, turn_password: p}", Map.of())
                        .ice()
                        .servers(Instant.EPOCH))
                .containsExactly(new IceSettings.Server(List.of("turn:relay"), "u", "p"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "webrtc: {stun: 'relay:3478'}|webrtc.stun must be an address such as stun:",
                "webrtc: {stun: 'turn:relay'}|webrtc.stun must be an address",
                "webrtc: {stun: 'stun:relay:70000'}|webrtc.stun must be an address",
                "webrtc: {turn: 'turn:relay'}|webrtc.turn needs credentials",
                "webrtc: {turn: 'turn:relay', turn_secret: a, turn_password: b}|remove one",
                "webrtc: {udp_ports: 50000}|a range of 10 or more ports",
                "webrtc: {udp_ports: 50010-50000}|a range of 10 or more ports",
                "server: {trusted_proxies: [proxy.example]}|must be an IP address or a network",
                "server: {trusted_proxies: [10.0.0.0/33]}|must be an IP address or a network"
            })
    void aMistakeIsNamed(String yaml, String message) {
        assertThatThrownBy(() -> read(yaml, Map.of()))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(message);
    }

    private Settings read(String yaml, Map<String, String> environment) throws IOException {
        return new SettingsReader(new Overrides(environment)
                        .flag(
                                "config",
                                Files.writeString(directory.resolve("s.yaml"), yaml)
                                        .toString()))
                .read();
    }
}
