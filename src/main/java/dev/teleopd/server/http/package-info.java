/** HTTPS: the certificate, access, routes and static files. */
package dev.teleopd.server.http;
