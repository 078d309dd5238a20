import { common, createLowlight } from 'lowlight';

/** In a file of its own, so that it loads only once there is code to show. */
export const lowlight = createLowlight(common);
