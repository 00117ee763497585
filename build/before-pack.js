/**
 * The tests' Electron 25 lacks one fuse, and setting it would fail the build.
 * @param {import('electron-builder').AfterPackContext} context
 */
export default function beforePack({ packager }) {
  if (packager.info.framework.version.startsWith('25.'))
    delete packager.config.electronFuses?.grantFileProtocolExtraPrivileges;
}
