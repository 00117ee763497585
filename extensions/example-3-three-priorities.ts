import { AbstractEditorExtension, dataContext, type RuralAgricultureFarmer } from 'fieldstone';

const MOST = 3;

@dataContext('Rural Agriculture', 'Farmer')
export class ThreePriorities extends AbstractEditorExtension<RuralAgricultureFarmer> {
  postInit(): void {
    const priorities = this.widget('priorities');
    priorities.onChange((chosen) => {
      if (chosen === null || chosen.length <= MOST) return;
      // The codes are in the order in which they were ticked.
      priorities.setValue(chosen.slice(0, MOST));
      this.insertWarningNotification(`Choose at most ${MOST} priorities. Untick one to choose another.`);
    });
  }
}
